// Builds the headers and the body of the reply, once a page's formats are known.
import { tenantOf, withTenantOrigin } from '../../../derive/tenant.js';
import { textOf, variantBodyOf, type Variants } from '../../../derive/variants.js';
import type { PageMeta } from '../../../document/types.js';
import { decide } from '../../../http/decide.js';
import type { Coding } from '../../../http/encoding.js';
import { formatOf, type StoredFormat } from '../../../http/formats.js';
import type { HeaderMap } from '../../../http/headers.js';
import { choiceLinks } from '../../../http/links.js';
import { joinVary, mergeHeaders } from '../../../http/merge.js';
import { choicesNotice } from '../../../http/notice.js';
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

/** `theirs` are the app's response headers that also apply to the other formats. */
export function headersOf(request: VariantRequest, meta: PageMeta, theirs: HeaderMap, prerendered: boolean): HeaderMap {
  const { store, plan, subject } = request;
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

/** The 300 of a `.variants` URL. One of the app's own pages has only the `language` that it states. */
function choicesReply({ store, plan, subject }: VariantRequest, language: string, described: HeaderMap): Reply {
  const { path, format } = subject;
  const [locale, search] = subject.kind === 'variant' ? [subject.locale, ''] : [language, subject.search];
  const site = subject.kind === 'variant' ? store.index.site : siteOfOne(store.index.site, path, language);
  const decision = decide(site, { kind: 'page', path, suffix: VARIANTS_SUFFIX }, { method: 'GET' });
  const { status, ...notice } = choicesNotice(site, { ...decision, format, locale, error: plan.error }, search);
  const body = Buffer.from(withTenantOrigin(store, notice.body));
  if (subject.kind === 'variant') return { status, headers: { ...described, ...notice.headers }, body };
  const { 'content-location': _location, 'content-language': _language, ...headers } = described;
  const canonical = /^<([^>]*)>; rel="canonical"/.exec(headers.link ?? '')?.[1] ?? null;
  const link = withCanonical(choiceLinks(site, path, language), canonical);
  const moved = moveLinks(link, site.origin, tenantOf(store)?.origin ?? site.origin);
  return { status, headers: { ...headers, link: moved, ...notice.headers }, body };
}

export async function variantReply(request: VariantRequest, variants: Variants, headers: HeaderMap): Promise<Reply> {
  const { store, plan, subject, requester } = request;
  if (subject.suffix === VARIANTS_SUFFIX) return choicesReply(request, variants.meta.locale, headers);
  const format = subject.format as StoredFormat;
  let body = await (format === 'markdown' ? markdownAt(store, subject.href, variants, headers) : variants.body(format));
  if (tenantOf(store)) body = variantBodyOf(withTenantOrigin(store, await textOf(store, body)), format);
  const { hash, tokens, bytes } = body;
  const { 'content-type': planned, ...described } = headers;
  const asPlainText = format === 'markdown' && planned !== undefined;
  if (tokens !== undefined) described['x-markdown-tokens'] = String(tokens);
  const source = {
    // Two translations can have the same bytes, as a plain-text page of code does.
    tag: `${hash}-${variants.meta.locale}-${format}${asPlainText ? '-plain' : ''}`,
    contentType: formatOf(asPlainText ? 'text' : format).contentType,
    ...(bytes
      ? { bytes }
      : { ready: storedCodings(store, 'page'), load: (coding: Coding) => store.body(hash, coding) }),
  };
  return replyWith(source, { ...plan, headers: described }, requester.conditions);
}
