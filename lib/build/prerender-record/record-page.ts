import { routeInfoOf, type FetchHtml } from '../../derive/answer.js';
import { recordedVariants, recordOf, type PageRef, type VariantBody } from '../../derive/variants.js';
import type { AnonymousPage } from '../../derive/listed.js';
import type { PageConverter, Conversion } from '../../derive/converter.js';
import { fetchPage } from '../../derive/anonymous.js';
import { NoVerdictError } from '../../derive/retry.js';
import { hiddenIn } from '../../derive/withhold.js';
import { RENDERERS } from '../../formats/index.js';
import type { StoredFormat } from '../../http/formats.js';
import type { PublicPage } from '../../store/prerender-record.js';
import type { PageRecord, StoredBody } from '../../store/types.js';
import { messageOf } from '../../system/errors.js';
import type { Blobs } from '../output/blobs.js';
import type { NextBuild } from '../pack/next-build.js';
import type { Changes } from '../pack/revalidation.js';
import { whyChanges } from './fixed.js';
import { prerenderedAt, fingerprintOf } from './prerendered.js';

/** What the build learned of one page by asking for it as an anonymous visitor. */
export interface PageResult {
  page: PageRef;
  /** Present if the anonymous visitor got the page. */
  anonymous?: AnonymousPage;
  /** The path that Next's router was given for it. */
  route?: string;
  /** Present if every request that the middleware lets through gets the same HTML. Otherwise `reason` says why not. */
  publicPage?: PublicPage;
  reason?: string;
  /** The status of a refusal. */
  status?: number;
  /** Where the page lacks text of its source: the first passage. */
  missing?: string;
  baseline?: string;
  /** Whether the page's content is rendered only on the client. */
  browserOnly?: boolean;
}

export interface Recorder {
  build: NextBuild;
  converter: PageConverter;
  fetchHtml: FetchHtml;
  blobs: Blobs;
  changes: Changes;
  withheld: string[];
}

function stored({ hash, tokens, bytes }: VariantBody, blobs: Blobs): StoredBody {
  if (bytes) blobs.putBody(String(bytes));
  return { hash, tokens };
}

/** Stores the page's formats, so that none of its HTML stays in memory. */
async function keep(
  { variants }: Conversion & { kind: 'page' },
  record: PageRecord | undefined,
  blobs: Blobs,
): Promise<Pick<PublicPage, 'bodies' | 'meta'>> {
  const formats = Object.keys(RENDERERS) as StoredFormat[];
  const pieces = await Promise.all(formats.map((format) => variants.body(format)));
  const bodies = Object.fromEntries(
    formats.map((format, at) => [format, stored(pieces[at]!, blobs)]),
  ) as PageRecord['bodies'];
  await blobs.waitForWrites();
  const isSame = record && formats.every((format) => bodies[format].hash === record.bodies[format].hash);
  return isSame && variants.meta === record.meta ? {} : { bodies, meta: variants.meta };
}

export async function recordPage(
  { build, converter, fetchHtml, blobs, changes, withheld }: Recorder,
  wanted: PageRef,
): Promise<PageResult> {
  const { store } = converter;
  try {
    const [page, answer] = await fetchPage(store.index, fetchHtml, wanted);
    const conversion = await converter.of(page, answer, { hide: hiddenIn(store, page, withheld) });
    if (conversion.kind === 'other') return { page, reason: 'it is no HTML page' };
    if (conversion.kind === 'refusal')
      return { page, status: conversion.status, reason: `an anonymous visitor gets ${conversion.status}` };

    const { route, routed, mayBeGuarded = true } = routeInfoOf(answer) ?? {};
    const { headers, missing, added: baseline, browserOnly } = conversion;
    const kept = {
      ...(await keep(conversion, recordOf(store, page), blobs)),
      whole: conversion.variants.whole,
      hints: conversion.variants.hints,
      headers,
    };
    const anonymous = { page, route, variants: recordedVariants(store, page, kept), headers };
    // A page of the Pages Router with no data function is a plain file, which nothing renders again.
    const isFile = route !== undefined && !answer.headers['x-nextjs-cache'] && !answer.headers['cache-control'];
    if (routed === false && !store.index.routes.wrapped)
      return { page, anonymous, publicPage: { ...kept, route, mayBeGuarded } };
    const files = route === undefined ? undefined : prerenderedAt(build, route);
    const reason =
      whyChanges(build, store.index, page, answer, route) ??
      (isFile ? undefined : (changes.unnoticed ?? (files ? undefined : "its HTML is not among the build's files")));
    if (reason) return { page, anonymous, route, missing, browserOnly, reason, baseline };
    const fingerprint = isFile ? undefined : fingerprintOf(build, files!, changes.revocable);
    return { page, anonymous, route, missing, browserOnly, publicPage: { ...kept, route, mayBeGuarded, fingerprint } };
  } catch (error) {
    if (error instanceof NoVerdictError)
      return { page: wanted, status: error.status, reason: `an anonymous visitor gets ${error.status}` };
    return { page: wanted, reason: `it could not be read: ${messageOf(error)}` };
  }
}
