import { parse as parseToml, TomlError } from 'smol-toml';
import { isMap, isScalar, isSeq, parseDocument, visit, type Document } from 'yaml';
import { messageOf } from '../../system/errors.js';

export const MAX_DEPTH = 32;
export const MAX_VALUES = 20_000;

/** A fault in front matter, at a line counted from the first of its text. */
export class DataError extends Error {
  constructor(
    message: string,
    readonly line: number,
    readonly fix: string,
  ) {
    super(message);
  }
}

function lineAt(text: string, offset: number): number {
  return text.slice(0, offset).trimEnd().split('\n').length;
}

function tooLarge(): DataError {
  const message = `The front matter nests deeper than ${MAX_DEPTH} levels or expands to more than ${MAX_VALUES} values.`;
  return new DataError(message, 0, 'Flatten it, use fewer YAML aliases, or move the data to a file of its own.');
}

/** Aliases share their values, so only a walk shows how large the data is. A cycle runs into the depth limit. */
export function checkSize(data: unknown): void {
  let values = 0;
  let characters = 0;
  const walk = (value: unknown, depth: number): void => {
    if (typeof value === 'string') characters += value.length;
    if (++values > MAX_VALUES || depth > MAX_DEPTH || characters > MAX_VALUES * 100) throw tooLarge();
    if (typeof value === 'object' && value !== null) Object.values(value).forEach((item) => walk(item, depth + 1));
  };
  walk(data, 0);
}

const YAML_FIXES: Record<string, string> = {
  DUPLICATE_KEY: 'Keep one of the two.',
  TAB_AS_INDENT: 'Indent with spaces.',
};

/** `title: 1.10` and `tags: [007]` mean their digits. */
function keepSpelling(document: Document): void {
  if (!isMap(document.contents)) return;
  for (const { key, value } of document.contents.items) {
    if (!/^(title|description|summary|excerpt|tags?|authors?)$/i.test(String(key))) continue;
    for (const node of isSeq(value) ? value.items : [value]) {
      if (isScalar(node) && typeof node.value === 'number') node.value = node.source;
    }
  }
}

function checkAliases(document: Document, text: string): void {
  const anchors = new Set<string | undefined>();
  visit(document, {
    Value: (_key, node) => void anchors.add(node.anchor),
    Alias(_key, { source, range }) {
      if (anchors.has(source)) return;
      throw new DataError(
        `YAML reads *${source} as an alias.`,
        lineAt(text, range![0] + 1),
        'Put the value in quotes.',
      );
    },
  });
}

function readYaml(text: string): unknown {
  const document = parseDocument(text, { merge: true, prettyErrors: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error?.code === 'RESOURCE_EXHAUSTION') throw tooLarge();
  if (error) {
    const fix = /^ *[\w-]+:\u00a0/m.test(text)
      ? 'Replace the no-break space after the colon with a plain one.'
      : (YAML_FIXES[error.code] ?? 'Put a value that holds ": " or opens with a symbol in quotes, and close them.');
    throw new DataError(`The front matter is not YAML: ${error.message}.`, lineAt(text, error.pos[0] + 1), fix);
  }
  try {
    checkAliases(document, text);
    keepSpelling(document);
    return document.toJS({ maxAliasCount: 1000 });
  } catch (error) {
    throw error instanceof DataError ? error : tooLarge();
  }
}

function readToml(text: string): unknown {
  try {
    return parseToml(text);
  } catch (error) {
    const message = `The front matter is not TOML: ${messageOf(error)
      .split('\n')[0]!
      .replace(/^.*?: /, '')}.`;
    throw new DataError(message, error instanceof TomlError ? error.line : 0, 'Write each line as key = "value".');
  }
}

function readJson(text: string): unknown {
  try {
    return JSON.parse(/^\s*"/.test(text) ? `{${text}}` : text);
  } catch (error) {
    const offset = Number(/at position (\d+)/.exec(messageOf(error))?.[1] ?? 0);
    const fix = 'Put keys and text in double quotes, with a comma between entries and none after the last.';
    throw new DataError('The front matter is not JSON.', lineAt(text, offset + 1), fix);
  }
}

/** All that front matter may be written in. None of them runs code. */
export const DATA_LANGUAGES: Record<string, (text: string) => unknown> = {
  yaml: readYaml,
  yml: readYaml,
  toml: readToml,
  json: readJson,
};
