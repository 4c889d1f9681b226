import { CALLOUTS } from './callouts.js';
import { GROUPS } from './groups.js';
import { MEDIA } from './media.js';
import { pageList } from './page-list.js';
import { named, type DefaultRule } from './use.js';

const DEFAULTS = new Map(
  Object.entries({
    ...CALLOUTS,
    ...GROUPS,
    ...MEDIA,
    ...named('pagelist doccardlist', pageList),
    // Navigation, decoration and metadata have no content, so they give no markdown.
    ...named('toc tocinline inlinetoc tableofcontents icon head', () => []),
  }),
);

/** The built-in rule for a name. `Tabs.Tab` is a `Tab`, and `:::code-group` a `CodeGroup`. */
export function defaultRule(name: string): DefaultRule | undefined {
  return DEFAULTS.get(name.split('.').at(-1)!.replaceAll('-', '').toLowerCase());
}
