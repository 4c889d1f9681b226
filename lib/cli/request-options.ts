import { validateHeaderName, validateHeaderValue } from 'node:http';
import { UserError } from '../system/errors.js';

export const HEADER_OPTION = {
  type: 'string',
  short: 'H',
  multiple: true,
  value: 'name: value',
  help: 'Send this header with every request, as to pass a guard. May be repeated',
} as const;

export const JSON_OPTION = { type: 'boolean', help: 'Print the report as JSON' } as const;

export const ACCEPTED_OPTIONS = {
  accepted: { type: 'string', value: 'file', help: 'Leave out the findings that this file lists' },
  'update-accepted': { type: 'boolean', help: "Write this run's findings to that file" },
} as const;

function parseHeader(line: string): [string, string] {
  const colon = line.indexOf(':');
  const [name, value] = [line.slice(0, Math.max(colon, 0)).trim().toLowerCase(), line.slice(colon + 1).trim()];
  try {
    validateHeaderName(name);
    validateHeaderValue(name, value);
  } catch {
    // Not quoted, since it may be a secret.
    throw new UserError('A --header is malformed. Write it as --header "Cookie: session=abc".');
  }
  if (/^accept(-language|-encoding)?$/.test(name))
    throw new UserError(`--header cannot set ${name}: it is under test.`);
  return [name, value];
}

export function parseHeaders(lines: string[] = []): Record<string, string> {
  return Object.fromEntries(lines.map(parseHeader));
}

export function parseHttpUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw new UserError(`'${text}' is not a web address. Start it with http:// or https://.`);
  }
  if (url.username || url.password)
    throw new UserError('Give credentials with --header "Authorization: …", not in the URL.');
  return url;
}
