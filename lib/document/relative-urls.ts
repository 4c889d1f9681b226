import { UNKNOWN_ORIGIN } from '../http/urls.js';

/** Replaces the placeholder origin `from` in a body with the origin `to`. With none, the URLs become root-relative. */
export function replaceOrigin(text: string, from: string, to: string): string {
  if (!text.includes(from)) return text;
  const origin = from.replaceAll('.', '\\.');
  const autolink = new RegExp(`(?<!\\]\\()<(${origin}[^\\s<>]*)>`, 'g');
  // Markdown's autolinks must be absolute, and a path that starts with two slashes would name a host.
  const linked = to ? text : text.replace(autolink, (_all, url: string) => `[${url}](<${url}>)`);
  return linked.replace(new RegExp(`${origin}(/*)`, 'g'), (_all, slashes: string) =>
    to ? to + slashes : slashes.length > 1 ? `/.${slashes}` : '/',
  );
}

/** A body as it is sent. On a site with no `siteUrl`, its URLs are root-relative. */
export function withoutUnknownOrigin(text: string): string {
  return replaceOrigin(text, UNKNOWN_ORIGIN, '');
}
