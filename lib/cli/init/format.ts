import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as ESLint from 'eslint';
import type * as Prettier from 'prettier';
import { findInstalled } from '../../input/resolve-import.js';
import { messageOf } from '../../system/errors.js';
import type { App } from './app.js';
import type { Plan } from './plan.js';

/** Formats the text of a file that may not exist yet. `tool` is the path of the app's copy of the formatter. */
type Format = (app: App, tool: string, file: string, text: string) => Promise<string>;

const require = createRequire(import.meta.url);

const ESLINT_FLAT = ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'].map((extension) => `eslint.config.${extension}`);
const ESLINT_LEGACY = ['', '.js', '.cjs', '.json', '.yaml', '.yml'].map((extension) => `.eslintrc${extension}`);

/** Prettier as a rule, and the rules that only lay code out. No other may touch what init writes. */
const ESLINT_LAYOUT = new RegExp(
  [
    '^(prettier|@stylistic|style|simple-import-sort)/',
    '(^|/)(quotes|quote-props|semi|indent|comma-dangle|linebreak-style|eol-last|sort-(named-)?(im|ex)ports)$',
    '(^|/)((object-curly|array-bracket)-(spacing|newline)|padding-line-between-statements)$',
    '^import(-x)?/(order|first|newline-after-import)$',
  ].join('|'),
);

const runBiome: Format = async (app, tool, file, input) => {
  if (app.filesUp(['biome.json', 'biome.jsonc']).length === 0) return input;
  // `check` sorts imports too.
  const args = [tool, 'check', '--write', '--linter-enabled=false', `--stdin-file-path=${file}`];
  return execFileSync(process.execPath, args, { cwd: app.root, input, encoding: 'utf8', stdio: 'pipe' }) || input;
};

const runPrettier: Format = async ({ root, packages }, tool, file, text) => {
  const prettier = require(tool) as typeof Prettier;
  // Another package may have brought Prettier along.
  if (!packages.includes('prettier') && !(await prettier.resolveConfigFile(file))) return text;
  const { ignored } = await prettier.getFileInfo(file, { ignorePath: path.join(root, '.prettierignore') });
  if (ignored) return text;
  return prettier.format(text, { ...(await prettier.resolveConfig(file, { editorconfig: true })), filepath: file });
};

const runEslint: Format = async (app, tool, filePath, text) => {
  const cwd = app.root;
  const useFlatConfig = app.filesUp(ESLINT_FLAT).length > 0;
  const isInPackage = readFileSync(path.join(cwd, 'package.json'), 'utf8').includes('"eslintConfig"');
  if (!useFlatConfig && !isInPackage && app.filesUp(ESLINT_LEGACY).length === 0) return text;
  const eslint = require(tool) as typeof ESLint;
  const Linter = ((await eslint.loadESLint?.({ useFlatConfig })) ?? eslint.ESLint) as typeof ESLint.ESLint;
  const config = (await new Linter({ cwd }).calculateConfigForFile(filePath)) as ESLint.Linter.Config | undefined;
  const others = Object.keys(config?.rules ?? {}).filter((name) => !ESLINT_LAYOUT.test(name));
  const rules = Object.fromEntries(others.map((name) => [name, 'off' as const]));
  // A parser that loads types refuses a file that is not on disk yet.
  const untyped = { parserOptions: { project: false, projectService: false } };
  const overrideConfig = { rules, ...(useFlatConfig ? { languageOptions: untyped } : untyped) };
  const fixer = new Linter({ cwd, fix: ({ ruleId }) => ruleId !== null, overrideConfig });
  const [result] = await fixer.lintText(text, { filePath });
  return result?.output ?? text;
};

/** Of several, the last has its way. That is ESLint, since Next 15 fails a build for its errors. */
const FORMATTERS: [name: string, specifier: string, format: Format][] = [
  ['Prettier', 'prettier', runPrettier],
  ['Biome', '@biomejs/biome/bin/biome', runBiome],
  ['ESLint', 'eslint', runEslint],
];

/** Runs the app's formatters over the code in the plan. Its notes name those that failed. */
export async function formatChanges(app: App, { changes, notes }: Plan): Promise<void> {
  for (const [name, specifier, format] of FORMATTERS) {
    const tool = findInstalled(app.root, specifier);
    try {
      for (const change of changes) {
        if (!tool || change.text === undefined || !/\.[cm]?[jt]sx?$/.test(change.file)) continue;
        const file = path.join(app.root, change.file);
        // A file that this tool would have changed anyway is skipped, so that the user's lines stay as they are.
        if (change.before !== undefined && (await format(app, tool, file, change.before)) !== change.before) continue;
        change.text = await format(app, tool, file, change.text);
      }
    } catch (error) {
      const reason = messageOf(error).trim().split('\n')[0];
      notes.push(`${name} did not run, so format the files above before you build. It said: ${reason}`);
    }
  }
}
