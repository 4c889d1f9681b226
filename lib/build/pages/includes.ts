import { realpathSync } from 'node:fs';
import path from 'node:path';
import { Fields } from '../../content/meta/fields.js';
import { isDraft } from '../../content/meta/page-meta.js';
import { isGroup, pagePath } from '../../content/source/page-path.js';
import { MARKDOWN_FILE, readText, syntaxOf, toSource } from '../../content/source/read.js';
import type { Included, NotIncluded, SiteLookup, SourceText } from '../../content/types.js';
import { canonicalTag } from '../../document/language-tag.js';
import { ContentError, fail } from '../../input/problems.js';
import { messageOf } from '../../system/errors.js';
import { findFile, segmentsWithin, statOf } from '../../system/files.js';
import { warn } from '../report.js';
import { readFields } from '../site/describe.js';
import type { SiteRun } from '../site/outline.js';
import { placeOf } from './assets.js';

// Reads the files that pages import or include, and decides by their real paths which of them a page may show.

const COPY_IT = 'Move what the page needs to a file beside it, whose name starts with "_".';

/** `SiteLookup.readSource`, for markdown in the app or in a content folder. */
export function readImported(wanted: string, run: SiteRun): SourceText | undefined {
  run.observer?.file(wanted);
  const file = findFile(wanted);
  if (!file || !MARKDOWN_FILE.test(realpathSync(file)) || !placeOf(realpathSync(file), run).names) return undefined;
  const origin = { file, syntax: syntaxOf(file, run.config.mdSyntax) };
  const source = toSource(origin, readText(origin));
  if (run.mode === 'dev') return source;
  const fix = 'Publish the draft, or remove the import.';
  if (isDraft(new Fields([source.frontMatter], source))) fail(file, 1, 'A published page imports this draft.', fix);
  if (!isDraft(readFields(source, run).fields)) return source;
  // Other tools do not read an exported `metadata` as a draft's mark, so their content must still build.
  warn(run, file, 'A published page imports this draft, which is left out of it.', fix);
  return undefined;
}

function findIncluded(written: string, fromFile: string, { root, config, observer }: SiteRun): string | undefined {
  const rooted = /^@?\/(.*)/s.exec(written)?.[1];
  const mounts = config.mounts.map(({ dir }) => dir).filter((dir) => segmentsWithin(dir, fromFile));
  const candidates =
    rooted === undefined
      ? [path.resolve(path.dirname(fromFile), written.replaceAll('\\', '/'))]
      : [...mounts, root, path.join(root, 'src')].map((dir) => path.join(dir, rooted));
  for (const candidate of candidates) observer?.file(candidate);
  return candidates.map(findFile).find(Boolean);
}

/** The paths that a file's place in a content folder would give it as a page. */
function pathsOfPlace(file: string, real: string, { config }: SiteRun): string[] {
  const mounts = config.mounts.filter(({ dir }) => statOf(dir));
  return mounts.flatMap(({ dir, prefix }) =>
    [segmentsWithin(dir, file), segmentsWithin(realpathSync(dir), real)].flatMap((found) => {
      const names = found?.map((name) => name.replace(MARKDOWN_FILE, '')).filter((name) => !isGroup(name));
      if (!names) return [];
      // A folder with no pages could be a language or a section, so both paths are checked.
      return (canonicalTag(names[0]!) ? [names, names.slice(1)] : [names]).map((each) => pagePath(prefix, each));
    }),
  );
}

function readIncluded(file: string, real: string, run: SiteRun): Included | NotIncluded {
  const origin = { file, syntax: syntaxOf(real, run.config.mdSyntax) };
  const text = readText(origin);
  if (!MARKDOWN_FILE.test(real) && !MARKDOWN_FILE.test(file)) return { file, text };
  const source = toSource(origin, text);
  const { fields } = readFields(source, run);
  // An invalid `draft` value is treated as a draft.
  if (run.mode === 'build' && (isDraft(fields) || fields.problems.length > 0))
    return { fault: 'It is a draft.', fix: 'Publish the draft, or remove the include.' };
  // Front matter is private, even where the file is shown as code.
  return { file, text: source.body, source };
}

/** A refusal is returned rather than thrown, so that it is cached and the page is rebuilt when it changes. */
export function createIncludeReader(run: SiteRun): SiteLookup['include'] {
  const { catalog } = run;
  const privatePages = catalog.pages.filter(({ origin, meta }) => !origin.entry && !catalog.isPublic(meta.path));
  const privateFiles = new Set(privatePages.map(({ origin }) => realpathSync(origin.file)));

  function faultOfPlace(file: string, real: string, forPage: string): string | undefined {
    const { folder, names } = placeOf(real, run);
    if (!names) return 'It is outside the app and its content folders.';
    // A dot file beside the app's code, or a `.env` anywhere, may hold secrets.
    const isContent = folder && !segmentsWithin(folder, realpathSync(run.root)) && !names.at(-1)!.startsWith('.env');
    const checked = isContent || MARKDOWN_FILE.test(real) ? names.slice(0, -1) : names;
    if (checked.some((name) => name.startsWith('.'))) return 'It is hidden, or in a hidden folder.';
    const isPrivate = privateFiles.has(real) || pathsOfPlace(file, real, run).some((each) => !catalog.isPublic(each));
    return isPrivate && catalog.isPublic(forPage) ? 'It is under a private path, and this page is not.' : undefined;
  }

  return (written, fromFile, forPage) => {
    const file = findIncluded(written, fromFile, run);
    if (!file) return { fault: 'There is no such file.', fix: 'Correct the path: it starts at the including file.' };
    const real = realpathSync(file);
    run.observer?.file(real);
    const fault = faultOfPlace(file, real, forPage);
    if (fault) return { fault, fix: COPY_IT };
    try {
      return readIncluded(file, real, run);
    } catch (error) {
      const [problem] = error instanceof ContentError ? error.problems : [];
      if (problem) return { fault: `Line ${problem.line}: ${problem.message}`, fix: problem.fix };
      return { fault: `It cannot be read: ${messageOf(error)}`, fix: 'Check that it is a readable text file.' };
    }
  };
}
