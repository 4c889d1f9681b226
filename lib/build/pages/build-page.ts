import { buildBody } from '../../content/body.js';
import { parseBody } from '../../content/parse.js';
import { toSource } from '../../content/source/read.js';
import { labelsFor } from '../../document/labels.js';
import type { Document, PageMeta } from '../../document/types.js';
import { RENDERERS } from '../../formats/index.js';
import { estimateTokens } from '../../formats/tokens.js';
import type { StoredFormat } from '../../http/formats.js';
import { encodePath, indexPath } from '../../http/urls.js';
import { ContentError } from '../../input/problems.js';
import { passagesOf } from '../../shown/index.js';
import { bodyFile } from '../../store/layout.js';
import type { PageRecord, PageView } from '../../store/types.js';
import { hashOfValue } from '../../system/hash.js';
import type { Blobs } from '../output/blobs.js';
import { moduleFile, putModule } from '../output/modules.js';
import { isError } from '../report.js';
import type { BuiltPage } from '../run.js';
import type { Page } from '../site/describe.js';
import type { SiteRun } from '../site/outline.js';
import type { LookupCache } from './lookup.js';

function frameOf({ meta }: Page, { catalog, config }: SiteRun): Omit<Document, 'body'> {
  const site = catalog.addressing;
  const labels = labelsFor(meta.locale, config.labels);
  const llmsUrl = site.origin + site.basePath + encodePath(indexPath(site, 'llms.txt', meta.locale));
  return {
    meta,
    site,
    labels,
    translations: catalog.translations(meta.path),
    breadcrumbs: catalog.breadcrumbs(meta, labels),
    llmsUrl: config.indexes.llms ? llmsUrl : undefined,
  };
}

function putBodies(document: Document, blobs: Blobs): PageRecord['bodies'] {
  const bodies = Object.entries(RENDERERS).map(([format, render]) => {
    const text = render(document);
    const tokens = format === 'markdown' ? estimateTokens(text) : undefined;
    return [format, { hash: blobs.putBody(text, format as StoredFormat), tokens }];
  });
  return Object.fromEntries(bodies);
}

/** Puts all formats of a page in the store. */
export function buildPage(page: Page, lookups: LookupCache, run: SiteRun): BuiltPage {
  const { config, blobs } = run;
  const { remarkPlugins } = config;
  const frame = frameOf(page, run);
  const { meta, site, labels, breadcrumbs, llmsUrl } = frame;
  const { lookup, results } = lookups.record();
  const valuesOf = (method: string): unknown[] =>
    [...results].flatMap(({ question, value }) => (question[0] === method && value) || []);
  let usesRule: boolean | undefined;
  const components = new Proxy(config.components, { get: (rules, name: string) => ((usesRule = true), rules[name]) });
  const parsed = page.parsed ?? parseBody(toSource(page.origin, page.text), page.listing ? undefined : remarkPlugins);
  page.parsed = undefined;
  const body = buildBody(parsed, { meta, site, labels, components, remarkPlugins, lookup });
  if (body.problems.some(isError)) throw new ContentError(body.problems);

  const { html, headings, titleId, images, unruled } = body;
  const module = body.module && putModule(body.module, valuesOf('resolveImport') as string[], blobs);
  const putJson = (value: unknown): string => blobs.putFile(Buffer.from(JSON.stringify(value)), false);
  return {
    key: hashOfValue([page.key, frame]),
    module,
    bodies: putBodies({ ...frame, meta: { ...meta, images }, body }, blobs),
    view: putJson({ html, module, headings, titleId, breadcrumbs, labels, llmsUrl } satisfies PageView),
    passages: putJson(passagesOf(body)),
    lists: [...new Map((valuesOf('list') as PageMeta[]).map(({ path, locale }) => [path, locale]))],
    images,
    usesRule,
    answers: [...results].map(({ question, hash }) => [question, hash]),
    unruled,
    warnings: body.problems,
  };
}

/** Takes a page over from the cache, with its files, if what is there is still right. */
export function reusePage(page: Page, lookups: LookupCache, run: SiteRun): boolean {
  const { blobs, previous, next } = run;
  const cached = previous.pages[page.origin.file];
  if (cached?.key !== hashOfValue([page.key, frameOf(page, run)]) || !lookups.stillHold(cached.answers)) return false;
  const { view, passages, bodies, module } = cached;
  const files = [bodyFile(view, 'identity'), bodyFile(passages, 'identity'), ...blobs.filesOfBodies(bodies)];
  if (!blobs.has(module ? [...files, moduleFile(module)] : files)) return false;
  next.pages[page.origin.file] = cached;
  return true;
}
