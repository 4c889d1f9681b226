import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Prettier from 'prettier';
import { filesUp, type App } from '../app.js';

/** One of the app's own tools. `format` takes an absolute path, at which there may be no file yet. */
export interface Formatter {
  name: string;
  format(file: string, text: string): Promise<string>;
}

/** The app's own copy, since another version may format otherwise. */
export function installedFile({ root }: App, specifier: string): string | undefined {
  try {
    return createRequire(path.join(root, 'package.json')).resolve(specifier);
  } catch {
    return undefined;
  }
}

export async function loadTool<Tool>(entry: string): Promise<Tool> {
  const loaded = (await import(pathToFileURL(entry).href)) as { default?: Tool };
  return loaded.default ?? (loaded as Tool);
}

export function biomeOf(app: App): Formatter | undefined {
  const bin = installedFile(app, '@biomejs/biome/bin/biome');
  if (!bin || filesUp(app.root, ['biome.json', 'biome.jsonc']).length === 0) return undefined;
  return {
    name: 'Biome',
    async format(file, input) {
      // `check` sorts imports too.
      const args = [bin, 'check', '--write', '--linter-enabled=false', `--stdin-file-path=${file}`];
      return execFileSync(process.execPath, args, { cwd: app.root, input, encoding: 'utf8', stdio: 'pipe' }) || input;
    },
  };
}

export function prettierOf(app: App): Formatter | undefined {
  const entry = installedFile(app, 'prettier');
  if (!entry) return undefined;
  // Prettier with no config is used only if the code fits its defaults, since it may get its options from ESLint.
  const { quote, semicolons, indent } = app.style;
  const onDefaults = app.packages.includes('prettier') && quote === '"' && semicolons && indent === '  ';
  return {
    name: 'Prettier',
    async format(file, text) {
      const prettier = await loadTool<typeof Prettier>(entry);
      if (!onDefaults && !(await prettier.resolveConfigFile(file))) return text;
      const { ignored } = await prettier.getFileInfo(file, { ignorePath: path.join(app.root, '.prettierignore') });
      if (ignored) return text;
      return prettier.format(text, { ...(await prettier.resolveConfig(file, { editorconfig: true })), filepath: file });
    },
  };
}
