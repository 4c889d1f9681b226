import { realpathSync } from 'node:fs';
import path from 'node:path';
import { Fields } from '../../content/meta/fields.js';
import { isDraft } from '../../content/meta/page-meta.js';
import { parseBody } from '../../content/parse.js';
import { isGroup, pagePath } from '../../content/source/page-path.js';
import { MARKDOWN_FILE, readText, syntaxOf, toSource } from '../../content/source/read.js';
import type { Included, NotIncluded } from '../../content/types.js';
import { canonicalTag } from '../../document/language-tag.js';
import { ContentError } from '../../input/problems.js';
import { messageOf } from '../../system/errors.js';
import { findFile, segmentsWithin, statOf } from '../../system/files.js';
import type { Run } from '../run.js';
import { mayExportMetadata } from '../site/describe.js';
import type { SiteOutline } from '../site/outline.js';

const COPY_IT = 'Move what the page needs to a file beside it, whose name starts with "_".';

/** Reads the files that pages include, and decides by their real paths which of them a page may show. */
export class Includes {
  private readonly root: string;
  private pathsByFile?: Map<string, string[]>;

  constructor(
    private readonly outline: SiteOutline,
    private readonly run: Run,
  ) {
    this.root = realpathSync(run.root);
  }

  /** A refusal is returned rather than thrown, so that it is cached and the page is rebuilt when it changes. */
  read(written: string, fromFile: string, forPage: string): Included | NotIncluded {
    const file = this.find(written, fromFile);
    if (!file) return { fault: 'There is no such file.', fix: 'Correct the path: it starts at the including file.' };
    const real = realpathSync(file);
    this.run.observer?.file(real);
    const fault = this.faultOfPlace(file, real, forPage);
    if (fault) return { fault, fix: COPY_IT };
    try {
      return this.open(file, real);
    } catch (error) {
      const [problem] = error instanceof ContentError ? error.problems : [];
      if (problem) return { fault: `Line ${problem.line}: ${problem.message}`, fix: problem.fix };
      return { fault: `It cannot be read: ${messageOf(error)}`, fix: 'Check that it is a readable text file.' };
    }
  }

  private find(written: string, fromFile: string): string | undefined {
    const { root, config, observer } = this.run;
    const rooted = /^@?\/(.*)/s.exec(written)?.[1];
    const mounts = config.mounts.map(({ dir }) => dir).filter((dir) => segmentsWithin(dir, fromFile));
    const candidates =
      rooted === undefined
        ? [path.resolve(path.dirname(fromFile), written.replaceAll('\\', '/'))]
        : [...mounts, root, path.join(root, 'src')].map((dir) => path.join(dir, rooted));
    for (const candidate of candidates) observer?.file(candidate);
    return candidates.map(findFile).find(Boolean);
  }

  private faultOfPlace(file: string, real: string, forPage: string): string | undefined {
    const { catalog, folders } = this.outline;
    let folder = path.dirname(real);
    while (!folders.has(folder) && folder !== path.dirname(folder)) folder = path.dirname(folder);
    const names = segmentsWithin(folders.has(folder) ? folder : this.root, real);
    if (!names) return 'It is outside the app and its content folders.';
    // A dot file beside the app's code, or a `.env` anywhere, may hold secrets.
    const isContent = folders.has(folder) && !segmentsWithin(folder, this.root) && !names.at(-1)!.startsWith('.env');
    const checked = isContent || MARKDOWN_FILE.test(real) ? names.slice(0, -1) : names;
    if (checked.some((name) => name.startsWith('.'))) return 'It is hidden, or in a hidden folder.';
    const isPrivate = this.pathsOf(file, real).some((each) => !catalog.isPublic(each));
    return isPrivate && catalog.isPublic(forPage) ? 'It is under a private path, and this page is not.' : undefined;
  }

  /** The path of each page that a file is, and those that its place in a content folder would give it. */
  private pathsOf(file: string, real: string): string[] {
    const { catalog } = this.outline;
    if (!this.pathsByFile) {
      this.pathsByFile = new Map();
      for (const { origin, meta } of catalog.pages.filter((page) => !page.origin.entry)) {
        const key = realpathSync(origin.file);
        this.pathsByFile.set(key, [...(this.pathsByFile.get(key) ?? []), meta.path]);
      }
    }
    const mounts = this.run.config.mounts.filter(({ dir }) => statOf(dir));
    const placed = mounts.flatMap(({ dir, prefix }) =>
      [segmentsWithin(dir, file), segmentsWithin(realpathSync(dir), real)].flatMap((found) => {
        const names = found?.map((name) => name.replace(MARKDOWN_FILE, '')).filter((name) => !isGroup(name));
        if (!names) return [];
        // A folder with no pages could be a language or a section, so both paths are checked.
        return (canonicalTag(names[0]!) ? [names, names.slice(1)] : [names]).map((each) => pagePath(prefix, each));
      }),
    );
    return [...placed, ...(this.pathsByFile.get(real) ?? [])];
  }

  private open(file: string, real: string): Included | NotIncluded {
    const origin = { file, syntax: syntaxOf(real, this.run.config.mdSyntax) };
    const text = readText(origin);
    if (!MARKDOWN_FILE.test(real) && !MARKDOWN_FILE.test(file)) return { file, text };
    const source = toSource(origin, text);
    const exported = mayExportMetadata(source) ? parseBody(source, this.run.config.remarkPlugins) : undefined;
    const fields = new Fields([exported?.exportedMetadata ?? {}, source.frontMatter], source);
    // An invalid `draft` value is treated as a draft.
    if (this.run.mode === 'build' && (isDraft(fields) || fields.problems.length > 0))
      return { fault: 'It is a draft.', fix: 'Publish the draft, or remove the include.' };
    // Front matter is private, even where the file is shown as code.
    return { file, text: source.body, source };
  }
}
