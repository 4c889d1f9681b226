import { parse as parseToml, TomlError } from 'smol-toml';
import { isMap, isScalar, isSeq, parseDocument, visit, type Document } from 'yaml';
import type { Place } from '../../document/nodes.js';
import { refusal, ContentError } from '../../input/problems.js';
import { messageOf } from '../../system/errors.js';

const MAX_DEPTH = 32;
const MAX_VALUES = 20_000;

/** The place of the character at `offset`, in a text that begins at `start`. */
function placeIn(text: string, offset: number, start: Place): Place {
  const upTo = text.slice(0, offset + 1).trimEnd();
  return { ...start, line: start.line + upTo.split('\n').length - 1 };
}

/** A fault of the whole text is reported at the fence above it. */
function tooLarge({ file, line }: Place): ContentError {
  const message = `The front matter nests deeper than ${MAX_DEPTH} levels or expands to more than ${MAX_VALUES} values.`;
  const fix = 'Flatten it, use fewer YAML aliases, or move the data to a file of its own.';
  return refusal({ file, line: Math.max(1, line - 1) }, message, fix);
}

/** Aliases share their values, so only a walk shows how large the data is. A cycle runs into the depth limit. */
export function checkSize(data: unknown, start: Place): void {
  let values = 0;
  let characters = 0;
  const walk = (value: unknown, depth: number): void => {
    if (typeof value === 'string') characters += value.length;
    if (++values > MAX_VALUES || depth > MAX_DEPTH || characters > MAX_VALUES * 100) throw tooLarge(start);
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

function readYaml(text: string, start: Place): unknown {
  const document = parseDocument(text, { merge: true, prettyErrors: false, logLevel: 'error' });
  const [error] = document.errors;
  if (error?.code === 'RESOURCE_EXHAUSTION') throw tooLarge(start);
  if (error) {
    const fix = /^ *[\w-]+:\u00a0/m.test(text)
      ? 'Replace the no-break space after the colon with a plain one.'
      : (YAML_FIXES[error.code] ?? 'Put a value that holds ": " or opens with a symbol in quotes, and close them.');
    throw refusal(placeIn(text, error.pos[0], start), `The front matter is not YAML: ${error.message}.`, fix);
  }
  const anchors = new Set<string | undefined>();
  try {
    visit(document, {
      Value: (_key, node) => void anchors.add(node.anchor),
      Alias(_key, { source, range }) {
        if (anchors.has(source)) return;
        const message = `YAML reads *${source} as an alias.`;
        throw refusal(placeIn(text, range![0], start), message, 'Put the value in quotes.');
      },
    });
    keepSpelling(document);
    return document.toJS({ maxAliasCount: 1000 });
  } catch (error) {
    throw error instanceof ContentError ? error : tooLarge(start);
  }
}

function readToml(text: string, start: Place): unknown {
  try {
    return parseToml(text);
  } catch (error) {
    const line = start.line - 1 + (error instanceof TomlError ? error.line : 0);
    const reason = /^(?:.*?: )?(.*)/.exec(messageOf(error))![1];
    throw refusal({ ...start, line }, `The front matter is not TOML: ${reason}.`, 'Write each line as key = "value".');
  }
}

function readJson(text: string, start: Place): unknown {
  try {
    return JSON.parse(/^\s*"/.test(text) ? `{${text}}` : text);
  } catch (error) {
    const offset = Number(/at position (\d+)/.exec(messageOf(error))?.[1] ?? 0);
    const fix = 'Put keys and text in double quotes, with a comma between entries and none after the last.';
    throw refusal(placeIn(text, offset, start), 'The front matter is not JSON.', fix);
  }
}

/** All that front matter may be written in. None of them runs code. */
export const DATA_LANGUAGES: Record<string, typeof readYaml> = {
  yaml: readYaml,
  yml: readYaml,
  toml: readToml,
  json: readJson,
};
