import type { DictionaryCoding } from '../http/dictionary.js';
import type { FormatId } from '../http/formats.js';
import type { HeaderMap } from '../http/headers.js';
import type { StoredBody } from '../store/types.js';

/** One body that is to be a file: a page in one format and language, an index or an asset. */
export interface Variant {
  /** Its decoded path under `files/`, from a slash. */
  file: string;
  format?: FormatId;
  language?: string;
  /** Where the store has its bytes. It has no HTML. */
  stored?: StoredBody;
  /** Whether it gets precompressed copies. */
  compressed: boolean;
}

/** One URL, and the variants that it chooses among. */
export interface Route {
  href: string;
  variants: Variant[];
  /** Whether its headers repeat the request's query, as those of a page with no source do. */
  readsQuery?: boolean;
  /** Whether a route or file of the app's may own this URL. If one does, the page is exported without this URL. */
  claimable?: boolean;
}

/** A page with all its URLs, or an index or asset with its one. It is exported whole or not at all. */
export interface Resource {
  kind: 'page' | 'file';
  /** Decoded, with no base path. */
  path: string;
  routes: Route[];
}

/** A resource that is not private, but that Next must go on serving. */
export interface Left extends Pick<Resource, 'kind' | 'path'> {
  reason: string;
}

/** The build's compression dictionary, as `Available-Dictionary` names it, and the codings that Next has with it. */
export interface Dictionary {
  id: string;
  codings: DictionaryCoding[];
}

export interface RecordedRoute extends Pick<Route, 'href' | 'readsQuery'> {
  /** `shared` is set on the answer to a browser that has the compression dictionary, and names its coding. */
  answers: { variant: Variant; headers: HeaderMap; shared?: DictionaryCoding }[];
}

/** What the app answered for a resource. */
export interface Recording {
  path: string;
  routes: RecordedRoute[];
  bodies: Map<Variant, Uint8Array>;
}

/** Why a resource cannot be served from files. Next goes on serving it. */
export class Unexportable extends Error {}
