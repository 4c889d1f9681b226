import type { App } from '../app.js';
import { valuesOf } from '../../../input/syntax.js';
import { rootLayouts } from './layouts.js';
import { possibleValues, type Value } from './values.js';

/** These are never a site's public address: they name a developer's machine, or one deployment. */
const LOCAL_HOST = /^(localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1\])$|\.localhost$/;
const PLATFORM_VARIABLE = /^(NEXT_PUBLIC_)?VERCEL_/;

function originOf(text: string): string[] {
  const url = /^https?:/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  return url && !LOCAL_HOST.test(url.hostname) ? [url.origin] : [];
}

function metadataBase(app: App): Value[] {
  for (const script of rootLayouts(app)) {
    const [node] = valuesOf(script.nodes, 'metadataBase');
    const values = node
      ? possibleValues(app.root, script, node)
      : possibleValues(app.root, script, script.program, ['metadata', 'metadataBase']);
    if (values.length > 0) return values;
  }
  return [];
}

/** The code of `siteUrl`: SITE_URL, and then wherever the app's `metadataBase` comes from. */
export function siteUrlCode(app: App): string {
  const values = metadataBase(app);
  const variables = values.flatMap((value) => (typeof value === 'string' ? [] : [value.env]));
  const names = ['SITE_URL', ...variables.filter((name) => /^\w+$/.test(name) && !PLATFORM_VARIABLE.test(name))];
  const origins = [...new Set(values.filter((value) => typeof value === 'string').flatMap(originOf))];
  // If there are two origins, neither is used, because either could be a staging site's.
  const literal = origins.length === 1 && !origins[0]!.includes("'") ? [`'${origins[0]}'`] : [];
  return [...new Set(names.map((name) => `process.env.${name}`)), ...literal].join(' || ');
}
