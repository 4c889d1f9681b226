import path from 'node:path';
import { asText } from '../../document/meta.js';
import { ContentError, type Problem } from '../../input/problems.js';
import { isFile } from '../../system/files.js';
import { Fields } from '../meta/fields.js';
import { readSidebar, type Sidebar } from '../meta/page-meta.js';
import { DATA_LANGUAGES } from './data-languages.js';
import { readText } from './read.js';

/** Those of Fumadocs and of Docusaurus. */
const NAMES = ['meta.json', '_category_.json', '_category_.yml', '_category_.yaml'];

export interface FolderFile extends Sidebar {
  /** The names of the folder's pages and folders, in order, in Fumadocs' notation. */
  pages: string[];
}

/** People type comments and trailing commas in JSON, as tsconfig.json allows. */
function withoutExtras(json: string): string {
  const blank = (match: string): string => (match.startsWith('"') ? match : match.replace(/.+/g, ''));
  return json
    .replace(/"(?:[^"\\]|\\.)*"|\/\/.*|\/\*[^]*?\*\//g, blank)
    .replace(/"(?:[^"\\]|\\.)*"|,(?=\s*[\]}])/g, blank);
}

function read(file: string, problems: Problem[]): FolderFile {
  const head = readText({ file, syntax: 'markdown' });
  const language = path.extname(file).slice(1);
  const text = language === 'json' ? withoutExtras(head) : head;
  const data = head.trim() ? DATA_LANGUAGES[language]!(text, { file, line: 1 }) : {};
  const fields = new Fields([Object(data)], { file, head });
  const { label = fields.text(['label', 'title'], 'warning'), order } = readSidebar(fields);
  const [list] = fields.all(['pages']);
  if (list && !Array.isArray(list.value)) fields.report(list, 'is not a list', 'Write ["first", "second"].', 'warning');
  problems.push(...fields.problems);
  return { label, order, pages: Array.isArray(list?.value) ? list.value.flatMap((item) => asText(item) ?? []) : [] };
}

/** What a folder says of its title and order. A file that cannot be read is a warning: no page is lost without it. */
export function readFolderFile(dir: string, problems: Problem[]): FolderFile | undefined {
  const file = NAMES.map((name) => path.join(dir, name)).find(isFile);
  try {
    return file === undefined ? undefined : read(file, problems);
  } catch (error) {
    if (!(error instanceof ContentError)) throw error;
    const { message, fix, ...place } = error.problems[0]!;
    const fault = `${message.replace('front matter', 'file')} Its order and title are not used.`;
    problems.push({ ...place, severity: 'warning', message: fault, fix });
    return undefined;
  }
}
