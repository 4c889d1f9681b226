import path from 'node:path';
import { buildBody } from '../../content/body.js';
import type { SiteLookup } from '../../content/types.js';
import { labelsFor } from '../../document/labels.js';
import type { Document } from '../../document/types.js';
import { RENDERERS } from '../../formats/index.js';
import { estimateTokens } from '../../formats/tokens.js';
import type { StoredFormat } from '../../http/formats.js';
import { encodePath, indexPath } from '../../http/urls.js';
import { ContentError } from '../../input/problems.js';
import { passagesOf } from '../../shown/index.js';
import { passagesFile, viewFile } from '../../store/layout.js';
import type { PageRecord, PageView } from '../../store/types.js';
import { hashOf, hashOfValue } from '../../system/hash.js';
import type { Blobs } from '../output/blobs.js';
import type { BuiltPage } from '../output/cache.js';
import { moduleFile, putModule } from '../output/modules.js';
import type { Run } from '../run.js';
import type { Page } from '../site/describe.js';
import type { SiteOutline } from '../site/outline.js';
import type { LookupCache } from './lookup.js';

type Frame = Omit<Document, 'body'>;

function frameOf({ meta }: Page, { catalog }: SiteOutline, { config }: Run): Frame {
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

function putJson(value: unknown, fileOf: (hash: string) => string, blobs: Blobs): string {
  const json = JSON.stringify(value);
  const hash = hashOf(json);
  blobs.put(fileOf(hash), json);
  return hash;
}

/** Puts all formats of a page in the store. */
export function buildPage(page: Page, outline: SiteOutline, lookups: LookupCache, run: Run): BuiltPage {
  const { config, blobs } = run;
  const frame = frameOf(page, outline, run);
  const recording = lookups.record();
  const imports: string[] = [];
  const listed = new Map<string, [string, string]>();
  const lookup: SiteLookup = {
    ...recording.lookup,
    list(under, locale) {
      const metas = recording.lookup.list(under, locale);
      for (const meta of metas) listed.set(meta.path, [meta.path, meta.locale]);
      return metas;
    },
    resolveImport(specifier, fromFile) {
      const target = recording.lookup.resolveImport(specifier, fromFile);
      if (target && path.isAbsolute(target)) imports.push(target);
      return target;
    },
  };
  const { meta, site, labels, breadcrumbs, llmsUrl } = frame;
  const { remarkPlugins } = config;
  let usesRule: boolean | undefined;
  const components = new Proxy(config.components, { get: (rules, name: string) => ((usesRule = true), rules[name]) });
  const body = buildBody(page.parse(), { meta, site, labels, components, remarkPlugins, lookup });
  if (body.problems.some(({ severity }) => severity === 'error')) throw new ContentError(body.problems);

  const document = { ...frame, meta: { ...meta, images: body.images }, body };
  const module = body.module === undefined ? undefined : putModule(body.module, imports, blobs);
  const { html, headings, titleId } = body;
  const view: PageView = { html, module, headings, titleId, breadcrumbs, labels, llmsUrl };
  return {
    key: hashOfValue([page.key, frame]),
    module,
    bodies: putBodies(document, blobs),
    view: putJson(view, viewFile, blobs),
    passages: putJson(passagesOf(body), passagesFile, blobs),
    lists: [...listed.values()],
    images: body.images,
    usesRule,
    answers: recording.answers(),
    unruled: body.unruled,
    warnings: body.problems,
  };
}

export function filesOfBuiltPage({ view, passages, bodies, module }: BuiltPage, blobs: Blobs): string[] {
  return [
    viewFile(view),
    passagesFile(passages),
    ...blobs.filesOfBodies(bodies),
    ...(module ? [moduleFile(module)] : []),
  ];
}

/** The cache's result for a page, if it is still right. Its files are then in the store. */
export function cachedPage(page: Page, outline: SiteOutline, lookups: LookupCache, run: Run): BuiltPage | undefined {
  const cached = run.previous.pages[page.origin.file];
  if (cached?.key !== hashOfValue([page.key, frameOf(page, outline, run)])) return undefined;
  return lookups.stillHold(cached.answers) && run.blobs.has(filesOfBuiltPage(cached, run.blobs)) ? cached : undefined;
}
