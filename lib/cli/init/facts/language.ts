import type { Node } from '@babel/types';
import { canonicalTag } from '../../../document/language-tag.js';
import type { App } from '../app.js';
import { readScript, type Script } from '../script.js';
import { nameOf, valuesOf } from '../../../input/syntax.js';
import { rootLayouts } from './layouts.js';
import { literalValue } from './values.js';

/** Where apps with a `[locale]` route keep their settings. */
const I18N_FILES = ['i18n/routing', 'i18n/config', 'i18n', 'i18n-config', 'i18n.config', 'lib/i18n'];

function htmlLang({ nodes }: Script): Node[] {
  return nodes
    .flatMap((node) => (node.type === 'JSXOpeningElement' && node.name.type === 'JSXIdentifier' ? [node] : []))
    .filter(({ name }) => 'name' in name && /^[hH]tml$/.test(String(name.name)))
    .flatMap(({ attributes }) => attributes)
    .flatMap((each) => (each.type === 'JSXAttribute' && each.name.name === 'lang' && each.value ? [each.value] : []))
    .map((value) => (value.type === 'JSXExpressionContainer' ? value.expression : value));
}

function defaultSetting({ nodes }: Script): Node[] {
  const isDefault = (node: Node): boolean => /^default_?(locale|language)$/i.test(nameOf(node) ?? '');
  const constants = nodes.flatMap(
    (node) => (node.type === 'VariableDeclarator' && isDefault(node.id) && node.init) || [],
  );
  return [...valuesOf(nodes, 'defaultLocale'), ...valuesOf(nodes, 'defaultLanguage'), ...constants];
}

/** The language that the app renders where a URL names none. */
export function appLanguage(app: App): string | undefined {
  const tagsIn = (scripts: Script[], find: (script: Script) => Node[]): string[] =>
    scripts.flatMap((script) =>
      find(script).flatMap((node) => canonicalTag(literalValue(app.root, script, node) ?? '') ?? []),
    );
  const settings = I18N_FILES.flatMap((stem) => [`${app.base}${stem}.ts`, `${app.base}${stem}.js`]).flatMap(
    (file) => readScript(app.root, file) ?? [],
  );
  return (
    canonicalTag(app.settings.text('defaultLocale') ?? '') ??
    tagsIn(settings, defaultSetting)[0] ??
    tagsIn(rootLayouts(app), htmlLang)[0]
  );
}
