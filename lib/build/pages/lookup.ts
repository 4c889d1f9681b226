import type { SiteLookup } from '../../content/types.js';
import { remembered } from '../../derive/remember.js';
import { hashOfValue } from '../../system/hash.js';
import type { BuiltPage, Question } from '../run.js';
import type { SiteRun } from '../site/outline.js';
import { storeAsset } from './assets.js';
import { createIncludeReader, readImported } from './includes.js';
import { createNameLookup } from './names.js';
import { createCodeResolver } from './outside-code.js';

interface Result {
  question: Question;
  value: unknown;
  hash: string;
}

/** Answers each lookup that pages make only once, and tells whether an earlier compile's results still hold. */
export class LookupCache {
  private readonly lookup: SiteLookup;
  private readonly known = new Map<string, Result>();

  constructor(run: SiteRun) {
    const { catalog, moved } = run;
    const byFile = new Map(catalog.pages.map(({ origin, meta }) => [origin.file.normalize('NFC'), meta]));
    this.lookup = {
      pageOfFile(file) {
        const meta = byFile.get(file.normalize('NFC'));
        return meta && { path: meta.path, locale: meta.locale };
      },
      movedTo: (path) => moved[path],
      translations: (path) => catalog.translations(path),
      list: (path, locale) => catalog.list(path, locale),
      readSource: (file) => readImported(file, run),
      include: createIncludeReader(run),
      pagesNamed: createNameLookup(catalog),
      asset: (file) => storeAsset(file, run),
      resolveImport: createCodeResolver(run),
    };
  }

  /** Makes a lookup that adds the result of each new call to `results`. */
  record(): { lookup: SiteLookup; results: Set<Result> } {
    const results = new Set<Result>();
    const ask = (...question: Question): unknown => {
      const result = this.lookUp(question);
      results.add(result);
      return result.value;
    };
    const methods = (Object.keys(this.lookup) as Question[0][]).map((method) => [method, ask.bind(null, method)]);
    return { lookup: Object.fromEntries(methods), results };
  }

  stillHold(answers: BuiltPage['answers']): boolean {
    try {
      return answers.every(([question, hash]) => this.lookUp(question).hash === hash);
    } catch {
      // Building the page again will report it.
      return false;
    }
  }

  private lookUp(question: Question): Result {
    return remembered(this.known, question.join('\0'), () => {
      const [method, ...args] = question;
      const value = (this.lookup[method] as (...args: string[]) => unknown)(...args);
      return { question, value, hash: hashOfValue(value) };
    });
  }
}
