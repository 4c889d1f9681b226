// Builds the headers and the body of the reply, once a page's formats are known.
import { tenantOf, withTenantOrigin } from '../../../derive/tenant.js';
import type { Variants } from '../../../derive/variants.js';
import { decide } from '../../../http/decide.js';
import type { Coding } from '../../../http/encoding.js';
import { formatOf, type StoredFormat } from '../../../http/formats.js';
import type { HeaderMap } from '../../../http/headers.js';
import { choiceLinks } from '../../../http/links.js';
import { joinVary, mergeHeaders } from '../../../http/merge.js';
import { choicesNotice } from '../../../http/notice.js';
import { resolveTarget } from '../../../http/target.js';
import { VARIANTS_SUFFIX } from '../../../http/urls.js';
import { storedCodings } from '../../../store/body.js';
import type { Store } from '../../../store/read.js';
import { moveLinks } from '../../../routing/hosts.js';
import { appPageCanonical, siteOfOne, withCanonical, withHeadMetadata } from '../../../routing/app-page.js';
import type { DerivedSubject, Plan, VariantSubject } from '../../../routing/plan.js';
import { replyWith, type Reply, type Terms } from '../reply.js';
import type { Requester } from './fetch-html.js';
import { markdownAt } from './section.js';

/** A request for one format of one page. */
export interface VariantRequest {
  store: Store;
  plan: Plan & Terms;
  subject: VariantSubject | DerivedSubject;
  requester: Requester;
}

/** A page's formats and headers, from a live response or from the prerender record. */
export interface Given {
  variants: Variants;
  /** The app's response headers that also apply to the other formats. */
  headers?: HeaderMap;
  prerendered: boolean;
}

export function headersOf(
  { store, plan, subject }: VariantRequest,
  { variants: { meta }, headers: theirs = {}, prerendered }: Given,
): HeaderMap {
  const ours = { ...plan.headers };
  if (subject.kind === 'derived') {
    const { site } = store.index;
    const tenant = tenantOf(store);
    const canonical = meta.canonical ?? appPageCanonical(site, subject, prerendered);
    const translations = store.prerenderRecord?.translations?.[subject.path];
    const head = { language: meta.locale, canonical, translations };
    Object.assign(ours, withHeadMetadata(ours, site, subject, head, tenant?.main.index.site));
    if (tenant) ours.link = moveLinks(ours.link!, site.origin, tenant.origin);
    // The app chooses this page's language, and says so.
    if (/\baccept-language\b/i.test(theirs.vary ?? '')) ours.vary = joinVary(ours.vary ?? '', 'Accept-Language');
  } else if (meta.canonical) ours.link = withCanonical(ours.link!, meta.canonical);
  if (theirs['x-robots-tag']) ours['x-robots-tag'] = theirs['x-robots-tag'];
  return theirs.vary || theirs['cache-control'] ? mergeHeaders(ours, theirs) : ours;
}

function sourceChoicesReply({ store, plan }: VariantRequest, subject: VariantSubject, headers: HeaderMap): Reply {
  const { site } = store.index;
  const target = { ...resolveTarget(site, subject.href.split('?', 1)[0]!), suffix: VARIANTS_SUFFIX };
  const { format, locale } = subject;
  const notice = choicesNotice(site, { ...decide(site, target, { method: 'GET' }), format, locale, error: plan.error });
  return { status: notice.status, headers: { ...headers, ...notice.headers }, body: Buffer.from(notice.body) };
}

function choicesReply({ store, plan, subject }: VariantRequest, language: string, described: HeaderMap): Reply {
  const { search } = subject as DerivedSubject;
  const site = siteOfOne(store.index.site, subject.path, language);
  const target = { kind: 'page', path: subject.path, suffix: VARIANTS_SUFFIX } as const;
  const decision = { ...decide(site, target, { method: 'GET' }), format: subject.format, error: plan.error };
  const notice = choicesNotice(site, decision, search);
  const { 'content-location': _location, 'content-language': _language, ...headers } = described;
  const canonical = /^<([^>]*)>; rel="canonical"/.exec(headers.link ?? '')?.[1] ?? null;
  const link = withCanonical(choiceLinks(site, subject.path, language), canonical);
  const moved = moveLinks(link, site.origin, tenantOf(store)?.origin ?? site.origin);
  const body = Buffer.from(withTenantOrigin(store, notice.body));
  return { status: notice.status, headers: { ...headers, link: moved, ...notice.headers }, body };
}

export async function variantReply(request: VariantRequest, variants: Variants, headers: HeaderMap): Promise<Reply> {
  const { store, plan, subject, requester } = request;
  if (subject.suffix === VARIANTS_SUFFIX) {
    return subject.kind === 'variant'
      ? sourceChoicesReply(request, subject, headers)
      : choicesReply(request, variants.meta.locale, headers);
  }
  const format = subject.format as StoredFormat;
  const { hash, tokens, bytes } = await (format === 'markdown'
    ? markdownAt(store, subject.href, variants, headers)
    : variants.body(format));
  const { 'content-type': planned, ...described } = headers;
  const asPlainText = format === 'markdown' && planned !== undefined;
  if (tokens !== undefined) described['x-markdown-tokens'] = String(tokens);
  const source = {
    // Two translations can have the same bytes, as a plain-text page of code does.
    tag: `${hash}-${variants.meta.locale}-${format}${asPlainText ? '-plain' : ''}`,
    contentType: formatOf(asPlainText ? 'text' : format).contentType,
    ready: bytes ? undefined : storedCodings(store, 'page'),
    load: async (coding: Coding) => (bytes ? (coding === 'identity' ? bytes : undefined) : store.body(hash, coding)),
  };
  return replyWith(source, { headers: described, codings: plan.codings, recoded: plan.recoded }, requester.conditions);
}
