import {
  isReadableByRequester,
  rankDictionaryCodings,
  readDictionaryId,
  useAsDictionary,
  type DictionaryCoding,
} from '../../../http/dictionary.js';
import { PACK_CODINGS } from '../../../store/pack.js';
import { headerFor, nativeEncoders, type DictionaryEncoders } from '../../../system/dictionary.js';
import { replyWith, type Reply, type Terms } from '../reply.js';
import type { HookContext } from './context.js';

/** Compression levels for request time. At lower levels the encoders make little use of a dictionary. */
const LEVELS = { dcb: 5, dcz: 9 };
const READY = [...PACK_CODINGS, 'identity'] as const;

/** The dictionary encoders that this version of Node has. */
let encoders: DictionaryEncoders = {};

/** Loads the encoders. Call it before the first request, so that every request gets the same codings. */
export async function findEncoders(): Promise<void> {
  encoders = await nativeEncoders();
}

export interface DictionaryChoice {
  /** Whether the response must vary on `Available-Dictionary`. */
  varies: boolean;
  coding?: DictionaryCoding;
}

/** Call it before `takeOverEncoding`. `has` says which codings there are of this page. */
export function chooseDictionaryCoding(
  { response, pack }: HookContext,
  has: (coding: DictionaryCoding) => unknown,
): DictionaryChoice {
  const { headers } = response.req;
  const coding = pack?.dictionary && rankDictionaryCodings(headers['accept-encoding']).find((each) => has(each.coding));
  if (!coding) return { varies: false };
  const known = readDictionaryId(headers['available-dictionary'] as string) === pack.dictionary!.id;
  const readable = isReadableByRequester(headers['sec-fetch-site'] as string, headers['sec-fetch-mode'] as string);
  return { varies: true, coding: known && readable ? coding.coding : undefined };
}

export function canEncode(coding: DictionaryCoding): boolean {
  return coding in encoders;
}

export async function encodeWithDictionary(
  { pack }: HookContext,
  html: Buffer,
  coding: DictionaryCoding,
): Promise<Buffer> {
  const dictionary = pack!.dictionary!;
  const stream = await encoders[coding]!(html, await pack!.body(dictionary, 'identity'), LEVELS[coding]);
  return Buffer.concat([headerFor(coding, dictionary.id), stream]);
}

/** The dictionary itself, if `path` is its path. */
export function dictionaryReply(context: HookContext, path: string, terms: Terms): Promise<Reply> | undefined {
  const { pack, conditions } = context;
  const dictionary = pack?.dictionary;
  if (dictionary?.path !== path) return undefined;
  const source = {
    tag: dictionary.id.slice(1, -1),
    contentType: 'application/octet-stream',
    ready: READY,
    ranges: true,
    load: async (coding: string) => pack!.body(dictionary, coding as (typeof READY)[number]),
  };
  const headers = { ...terms.headers, 'use-as-dictionary': useAsDictionary(context.map.site.basePath) };
  return replyWith(source, { ...terms, headers }, conditions);
}
