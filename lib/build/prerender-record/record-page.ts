import { isPrerendered, isVerdict, routeInfoOf } from '../../derive/answer.js';
import { recordedVariants, recordOf, type PageRef } from '../../derive/variants.js';
import type { AnonymousPage } from '../../derive/listed.js';
import type { PageConverter } from '../../derive/converter.js';
import { leadsOf, type Visit } from '../../derive/visit.js';
import { hiddenIn } from '../../derive/withhold.js';
import { onVercel } from '../../next-internals/quirks.js';
import type { PublicPage } from '../../store/prerender-record.js';
import { messageOf } from '../../system/errors.js';
import { hashOf } from '../../system/hash.js';
import type { Blobs } from '../output/blobs.js';
import type { NextBuild } from '../pack/next-build.js';
import type { Changes } from '../pack/revalidation.js';
import { keepVariants } from './conversions.js';
import { matchesPage, whyChanges } from './fixed.js';
import { fingerprintOf, IMPLICIT_TAG, prerenderedAt, TAGS_HEADER } from './prerendered.js';
import type { FetchPage } from './page-groups.js';

/** What the build learned of one page by asking for it as an anonymous visitor. */
export interface PageResult {
  page: PageRef;
  /** Present if the anonymous visitor got the page. */
  anonymous?: AnonymousPage;
  /** Absent if the app gave no verdict. */
  visit?: Visit;
  /** Its formats, if it was shown and can change. */
  lastSeen?: PublicPage;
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
  fetchPage: FetchPage;
  blobs: Blobs;
  changes: Changes;
  withheld: string[];
}

export async function recordPage(
  { build, converter, fetchPage, blobs, changes, withheld }: Recorder,
  wanted: PageRef,
): Promise<PageResult> {
  const { store } = converter;
  try {
    const [page, answer] = await fetchPage(wanted);
    const conversion = await converter.of(page, answer, { hide: hiddenIn(store, page, withheld) });
    if (conversion.kind === 'other') return { page, visit: {}, reason: 'it is no HTML page' };
    const leads = leadsOf(store, page, answer);
    if (conversion.kind === 'refusal') {
      const { status } = conversion;
      const visit = isVerdict(status) ? { redirect: leads.redirect } : undefined;
      return { page, status, visit, reason: `an anonymous visitor gets ${status}` };
    }

    const { route, mayBeGuarded: isMatched = true } = routeInfoOf(answer) ?? {};
    const mayBeGuarded = isMatched || matchesPage(build.conditional, store.index, page, route ?? page.path);
    const { headers, missing, added: baseline, browserOnly } = conversion;
    const kept = { ...(await keepVariants(conversion.variants, recordOf(store, page), blobs)), headers };
    await blobs.waitForWrites();
    const anonymous = { page, route, variants: recordedVariants(store, page, kept), headers };
    const shown = { page, anonymous, visit: { ...leads, shown: anonymous } };
    // A page of the Pages Router with no data function is a plain file, which nothing renders again.
    const isFile = route !== undefined && !answer.headers['x-nextjs-cache'] && !answer.headers['cache-control'];
    const files = route === undefined ? undefined : prerenderedAt(build, route);
    // Vercel's dashboard can purge a tag.
    const tags = onVercel() ? String(files?.meta.headers?.[TAGS_HEADER] ?? '').split(',') : [];
    const reason =
      (tags.some((tag) => tag && !tag.startsWith(IMPLICIT_TAG))
        ? 'Vercel can purge the tags of its data'
        : undefined) ??
      whyChanges(build, store.index, page, answer, route) ??
      (isFile ? undefined : (changes.unnoticed ?? (files ? undefined : "its HTML is not among the build's files")));
    // A page that is rendered for each request may guard itself.
    const lastSeen = { ...kept, route, mayBeGuarded: mayBeGuarded || !isPrerendered(answer) };
    if (reason) return { ...shown, route, missing, browserOnly, reason, baseline, lastSeen };
    // On Vercel nothing renders such a page again, and a function has no file by which to tell.
    const fingerprint = isFile || onVercel() ? undefined : fingerprintOf(build, files!, changes.revocable);
    const publicPage = { ...kept, route, mayBeGuarded, fingerprint, html: hashOf(answer.body) };
    return { ...shown, route, missing, browserOnly, publicPage };
  } catch (error) {
    return { page: wanted, reason: `it could not be read: ${messageOf(error)}` };
  }
}
