import { parseJson } from '../../document/json.js';
import type { Mode } from '../../store/layout.js';
import type { Blobs } from './blobs.js';
import type { StoreFolder } from './folder.js';

const RETIRED_FILE = 'retired.json';

/** A dev server serves the old manifest until the bundler has caught up. */
export const DEV_VERSIONS_KEPT = 5;

interface Retired {
  version?: string;
  /** For how many versions each file has been out of use. */
  ages?: Record<string, number>;
}

function stillWanted(unused: string[], folder: StoreFolder, version: string): Set<string> {
  const retired = Object(parseJson(folder.read(RETIRED_FILE) ?? '')) as Retired;
  const step = retired.version === version ? 0 : 1;
  const aged = unused.map((name) => [name, (retired.ages?.[name] ?? 0) + step] as const);
  const ages = Object.fromEntries(aged.filter(([, age]) => age <= DEV_VERSIONS_KEPT));
  folder.update(RETIRED_FILE, JSON.stringify({ version, ages } satisfies Retired));
  return new Set(Object.keys(ages));
}

/** Removes the files that `version` does not use. */
export function prune({ present, folder }: Blobs, live: Set<string>, version: string, mode: Mode): void {
  const unused = [...present].filter((name) => !live.has(name));
  const wanted = mode === 'dev' ? stillWanted(unused, folder, version) : undefined;
  for (const name of unused) if (!wanted?.has(name)) folder.remove(name);
}
