import { Fields } from '../../content/meta/fields.js';
import { isDraft } from '../../content/meta/page-meta.js';
import { parseBody } from '../../content/parse.js';
import { readText, syntaxOf, toSource } from '../../content/source/read.js';
import type { SiteLookup, SourceText } from '../../content/types.js';
import { encodePath } from '../../http/urls.js';
import { fail } from '../../input/fail.js';
import { createImportResolver } from '../../input/resolve-import.js';
import { findFile } from '../../system/files.js';
import { hashOfValue } from '../../system/hash.js';
import type { Answer, Question } from '../output/cache.js';
import type { Run } from '../run.js';
import { mayExportMetadata } from '../site/describe.js';
import type { SiteOutline } from '../site/outline.js';
import type { Assets } from './assets.js';
import { Includes } from './includes.js';
import { createNameLookup } from './names.js';
import { OutsideCode } from './outside-code.js';

function readImported(wanted: string, assets: Assets, run: Run): SourceText | undefined {
  run.observer?.file(wanted);
  const file = findFile(wanted);
  if (!file || !assets.isImportable(file)) return undefined;
  const origin = { file, syntax: syntaxOf(file, run.config.mdSyntax) };
  const source = toSource(origin, readText(origin));
  if (run.mode === 'build' && isDraft(new Fields([source.frontMatter], source))) {
    fail(file, 1, 'A published page imports this draft.', 'Publish the draft, or remove the import.');
  }
  if (run.mode === 'dev' || !mayExportMetadata(source)) return source;
  if (!isDraft(new Fields([parseBody(source, run.config.remarkPlugins).exportedMetadata, source.frontMatter], source)))
    return source;
  // Other tools do not read an exported `metadata` as a draft's mark, so their content must still build.
  const message = 'A published page imports this draft, which is left out of it.';
  run.problems.push({ severity: 'warning', file, line: 1, message, fix: 'Publish the draft, or remove the import.' });
  return undefined;
}

function createLookup(outline: SiteOutline, assets: Assets, run: Run): SiteLookup {
  const { catalog, moved } = outline;
  const includes = new Includes(outline, run);
  const byFile = new Map(catalog.pages.map(({ origin, meta }) => [origin.file.normalize('NFC'), meta]));
  const code = new OutsideCode(
    createImportResolver(run.root, (target) => run.observer?.file(target)),
    run,
  );
  return {
    pageOfFile(file) {
      const meta = byFile.get(file.normalize('NFC'));
      return meta && { path: meta.path, locale: meta.locale };
    },
    movedTo: (path) => moved[path],
    translations: (path) => catalog.translations(path),
    list: (path, locale) => catalog.list(path, locale),
    readSource: (file) => readImported(file, assets, run),
    include: (written, fromFile, forPage) => includes.read(written, fromFile, forPage),
    pagesNamed: createNameLookup(catalog),
    asset(file) {
      run.observer?.file(file);
      const asset = assets.get(file);
      return asset && run.basePath + encodePath(asset.path);
    },
    resolveImport: (specifier, fromFile) => code.resolveImport(specifier, fromFile),
  };
}

/**
 * Caches the lookups that pages make while they are compiled, and tells whether an earlier compile's results still
 * hold.
 */
export class LookupCache {
  private readonly lookup: SiteLookup;
  private readonly known = new Map<string, { value: unknown; hash: string }>();

  constructor(outline: SiteOutline, assets: Assets, run: Run) {
    this.lookup = createLookup(outline, assets, run);
  }

  /** Makes a lookup that records its calls and their results. */
  record(): { lookup: SiteLookup; answers(): Answer[] } {
    const asked = new Map<string, Answer>();
    const methods = (Object.keys(this.lookup) as Question[0][]).map((method) => [
      method,
      (...args: string[]): unknown => {
        const question: Question = [method, ...args];
        const { value, hash } = this.lookUp(question);
        asked.set(question.join('\0'), [question, hash]);
        return value;
      },
    ]);
    return { lookup: Object.fromEntries(methods), answers: () => [...asked.values()] };
  }

  stillHold(answers: Answer[]): boolean {
    try {
      return answers.every(([question, hash]) => this.lookUp(question).hash === hash);
    } catch {
      // Building the page again will report it.
      return false;
    }
  }

  private lookUp(question: Question): { value: unknown; hash: string } {
    const key = question.join('\0');
    if (!this.known.has(key)) {
      const [method, ...args] = question;
      const value = (this.lookup[method] as (...args: string[]) => unknown)(...args);
      this.known.set(key, { value, hash: hashOfValue(value) });
    }
    return this.known.get(key)!;
  }
}
