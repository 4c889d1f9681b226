import { openBuiltStore, type Store } from '../../store/read.js';
import { messageOf, UserError } from '../../system/errors.js';

/** Opens the store of the production build in `root`. A failure is thrown as a `UserError`. */
export function storeOfBuild(root: string): Promise<Store> {
  return openBuiltStore(root).catch((error: unknown) => {
    throw new UserError(messageOf(error));
  });
}
