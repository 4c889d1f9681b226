// The site's language and address, as the app's own code states them.
import type { Node } from '@babel/types';
import { readScript, type Script } from '../../../input/script.js';
import { canonicalTag } from '../../../document/language-tag.js';
import { nameOf, valuesOf } from '../../../input/syntax.js';
import type { App } from '../app.js';
import { onlyString, possibleValues } from './values.js';

/** Where apps with a `[locale]` route keep their settings. */
const I18N_FILES = ['i18n/routing', 'i18n/config', 'i18n', 'i18n-config', 'i18n.config', 'lib/i18n'];

/** These are never a site's public address: they name a developer's machine, or one deployment. */
const LOCAL_HOST = /^(localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1\])$|\.localhost$/;
const PLATFORM_VARIABLE = /^(NEXT_PUBLIC_)?VERCEL_/;

/** The files that may hold `<html>` and the site's metadata, those nearest to the home page first. */
function rootLayouts(app: App): Script[] {
  const depthOf = (names: string[]): number => names.filter((name) => !/^\(.*\)$|^@/.test(name)).length;
  const layouts = app
    .visibleFiles(app.appDir)
    .filter((names) => names.at(-1)!.startsWith('layout.') && depthOf(names) <= 2)
    .sort((a, b) => depthOf(a) - depthOf(b) || a.length - b.length)
    .map((names) => [app.appDir, ...names].join('/'));
  const document = app.pagesDir && app.conventionFile(`${app.pagesDir}/_document`);
  return [...layouts, document].flatMap((file) => readScript(app.root, file) ?? []);
}

function htmlLang(script: Script): Node[] {
  return script.nodes
    .filter((node) => node.type === 'JSXOpeningElement')
    .flatMap(({ name, attributes }) => (/^[hH]tml$/.test(script.source(name)) ? attributes : []))
    .flatMap((each) => (each.type === 'JSXAttribute' && each.name.name === 'lang' && each.value) || []);
}

function defaultSetting({ nodes }: Script): Node[] {
  const constants = nodes
    .filter((node) => node.type === 'VariableDeclarator')
    .flatMap(({ id, init }) => (/^default_?(locale|language)$/i.test(nameOf(id) ?? '') && init) || []);
  return [...valuesOf(nodes, 'defaultLocale'), ...valuesOf(nodes, 'defaultLanguage'), ...constants];
}

/** The language that the app renders where a URL names none. */
export function appLanguage(app: App): string {
  const files = I18N_FILES.flatMap((stem) => [`${app.base}${stem}.ts`, `${app.base}${stem}.js`]);
  const settings = files.flatMap((file) => readScript(app.root, file) ?? []);
  const stated = [
    app.setting('defaultLocale'),
    ...settings.flatMap((script) => defaultSetting(script).map((node) => onlyString(script, node))),
    ...rootLayouts(app).flatMap((script) => htmlLang(script).map((node) => onlyString(script, node))),
  ];
  return stated.map((text) => canonicalTag(text ?? '')).find(Boolean) ?? 'en';
}

function originOf(text: string): string[] {
  const url = /^https?:/i.test(text) && URL.canParse(text) ? new URL(text) : undefined;
  return url && !LOCAL_HOST.test(url.hostname) ? [url.origin] : [];
}

/** The code of `siteUrl`: SITE_URL, and then wherever the app's `metadataBase` comes from. */
export function siteUrlCode(app: App): string {
  const bases = rootLayouts(app).map((script) => {
    const [node] = valuesOf(script.nodes, 'metadataBase');
    return node ? possibleValues(script, node) : possibleValues(script, script.program, ['metadata', 'metadataBase']);
  });
  const values = bases.find((each) => each.length > 0) ?? [];
  const variables = values.flatMap((value) => (typeof value === 'string' ? [] : [value.env]));
  const names = ['SITE_URL', ...variables.filter((name) => /^\w+$/.test(name) && !PLATFORM_VARIABLE.test(name))];
  const origins = [...new Set(values.filter((value) => typeof value === 'string').flatMap(originOf))];
  // If there are two origins, neither is used, because either could be a staging site's.
  const literal = origins.length === 1 && !origins[0]!.includes("'") ? [`'${origins[0]}'`] : [];
  return [...new Set(names.map((name) => `process.env.${name}`)), ...literal].join(' || ');
}
