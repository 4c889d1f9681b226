import path from 'node:path';
import { UserError } from '../system/errors.js';

export interface ExportOptions {
  out: string;
  /** Where nginx will find `out`. */
  prefix: string;
  /** As nginx's `listen` takes it. */
  listen: string;
  /** As the `server` of an nginx `upstream` takes it. */
  upstream: string;
  /** Page paths to leave to Next, with all that is under them. */
  exclude: string[];
}

export const DEFAULTS = { out: '.negotiate/export', listen: '127.0.0.1:8080', upstream: '127.0.0.1:3000' };

function address(flag: string, given: string, hostForPort: string): string {
  const text = /^\d+$/.test(given) ? `${hostForPort}:${given}` : given.replace(/^http:\/\/([^/]*)\/?$/, '$1');
  const port = Number(/^(?:[\w.*-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(text)?.[1]);
  if ((port >= 1 && port <= 65535) || /^unix:\/[\w./-]+$/.test(text)) return text;
  throw new UserError(`--${flag} takes a port, host:port or unix:/path, and "${given}" is none of these.`);
}

function pagePath(given: string): string {
  if (!given.startsWith('/')) throw new UserError(`--exclude takes a page's path, such as /members, not "${given}".`);
  return given.normalize('NFC').replace(/(.)\/+$/, '$1');
}

export function resolveOptions(root: string, flags: Partial<ExportOptions>): ExportOptions {
  const out = path.resolve(root, flags.out ?? DEFAULTS.out);
  const prefix = flags.prefix ?? out;
  if (!path.isAbsolute(prefix)) throw new UserError(`--prefix takes an absolute path, and "${prefix}" is not one.`);
  if (/[$*?[\p{Cc}]/u.test(prefix)) {
    throw new UserError(`nginx cannot take $, *, ? or [ in a path, so it cannot serve ${prefix}. Use another folder.`);
  }
  return {
    out,
    prefix: prefix.split(path.sep).join('/').replace(/\/+$/, ''),
    listen: address('listen', flags.listen ?? DEFAULTS.listen, '*'),
    upstream: address('upstream', flags.upstream ?? DEFAULTS.upstream, '127.0.0.1'),
    exclude: (flags.exclude ?? []).map(pagePath),
  };
}
