// React's flight data, which Next inlines for hydration: rows of `<hex id>:<tag><JSON>\n`, or of
// `<hex id>:<tag><hex length>,<bytes>` for long text and binary data.

import { parseJson } from '../../document/json.js';

const SIZED_TAGS = 'TAOobUSsLlGgMmV';
const PUSH = 'self.__next_f.push(';
/** Next renders these with every page, in case they are needed. What they throw has not happened. */
const SPARE_PROPS = new Set(['notFound', 'forbidden', 'unauthorized']);

/** The bytes that a script adds to the flight data. */
export function flightChunk(script: string): Buffer | undefined {
  if (!script.startsWith(PUSH)) return undefined;
  const call = parseJson(script.slice(PUSH.length, script.lastIndexOf(')')));
  if (!Array.isArray(call) || typeof call[1] !== 'string') return undefined;
  return call[0] === 1 ? Buffer.from(call[1]) : call[0] === 3 ? Buffer.from(call[1], 'base64') : undefined;
}

function rowsOf(data: Buffer): Map<string, string> {
  const rows = new Map<string, string>();
  for (let at = 0, colon; (colon = data.indexOf(':', at)) >= 0;) {
    const isSized = SIZED_TAGS.includes(String.fromCharCode(data[colon + 1] ?? 0));
    const end = data.indexOf(isSized ? ',' : '\n', colon);
    if (end < 0) break;
    if (!isSized) rows.set(data.toString('latin1', at, colon), data.toString('utf8', colon + 1, end));
    at = end + 1 + (isSized ? Math.abs(Number.parseInt(data.toString('latin1', colon + 2, end), 16)) || 0 : 0);
  }
  return rows;
}

/** The ids of the rows that only spare props lead to. */
function spareRows(rows: Map<string, string>): Set<string> {
  const [used, spare] = [new Set(['0']), new Set<string>()];
  const pending: [unknown, Set<string>][] = [[parseJson(rows.get('0') ?? ''), used]];
  for (const [value, reached] of pending) {
    const id = typeof value === 'string' ? /^\$[L@]?([\da-f]+)$/.exec(value)?.[1] : undefined;
    if (id !== undefined && !reached.has(id)) pending.push([parseJson(rows.get(id) ?? ''), reached.add(id)]);
    if (typeof value !== 'object' || value === null) continue;
    for (const [key, child] of Object.entries(value)) pending.push([child, SPARE_PROPS.has(key) ? spare : reached]);
  }
  return new Set([...spare].filter((id) => !used.has(id)));
}

function digestOf(row: string): unknown {
  if (row.startsWith('E{')) return Object(parseJson(row.slice(1))).digest;
  // Next 15 catches what generateMetadata throws, and sends it as a value.
  const outlet = row.startsWith('{"metadata":') ? Object(parseJson(row)) : {};
  return 'error' in outlet ? outlet.digest : undefined;
}

/** The digests of the errors that the page's server components threw. */
export function thrownDigests(chunks: Buffer[]): string[] {
  const rows = rowsOf(Buffer.concat(chunks));
  const thrown = [...rows].map(([id, row]) => ({ id, digest: digestOf(row) })).filter(({ digest }) => digest);
  const spare = thrown.length > 0 ? spareRows(rows) : undefined;
  return thrown.filter(({ id }) => !spare!.has(id)).map(({ digest }) => String(digest));
}
