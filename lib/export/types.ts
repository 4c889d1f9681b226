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
export interface Route<V = Variant> {
  href: string;
  variants: V[];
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
  routes?: Route[];
  /** Why Next must go on serving it. */
  reason?: string;
}

/** A variant as the app sent it at one URL. */
export interface Answer extends Variant {
  headers: HeaderMap;
  /** Its bytes, if the store lacks them. */
  body?: Uint8Array;
  /** Set on the answer to a browser that has the compression dictionary: the coding that it asked for. */
  shared?: DictionaryCoding;
}

/** The build's compression dictionary, as `Available-Dictionary` names it, and the codings that Next has with it. */
export interface Dictionary {
  id: string;
  codings: DictionaryCoding[];
}

/** Why a resource cannot be served from files. Next goes on serving it. */
export class Unexportable extends Error {}
