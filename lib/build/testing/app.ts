import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { resolveConfig } from '../../config/resolve.js';
import type { NegotiateConfig } from '../../config/types.js';
import { ContentError } from '../../input/problems.js';
import { storeDir } from '../../store/layout.js';
import { openBuiltStore } from '../../store/read.js';
import { compile } from '../compile.js';
import type { CompileOptions } from '../run.js';

type Files = Record<string, string | Buffer>;

/** The problems that a step throws. It fails if the step does not. */
export async function problemsOf(step: () => unknown) {
  try {
    await step();
  } catch (error) {
    if (error instanceof ContentError) return error.problems;
    throw error;
  }
  throw new Error('Expected a ContentError');
}

/** An app in a folder of its own, for the length of one test. With no `config`, its config file is read. */
export function makeApp(files: Files = {}, config?: NegotiateConfig) {
  const root = realpathSync(mkdtempSync(path.join(tmpdir(), 'negotiate-')));
  onTestFinished(() => rmSync(root, { recursive: true, force: true }));
  const at = (name: string) => path.join(root, name);
  const logged: string[] = [];

  function write(more: Files) {
    for (const [name, content] of Object.entries(more)) {
      mkdirSync(path.dirname(at(name)), { recursive: true });
      writeFileSync(at(name), content);
    }
  }

  const options = (more: Partial<CompileOptions> = {}): CompileOptions => ({
    root,
    mode: 'build',
    basePath: '',
    trailingSlash: false,
    config: config && resolveConfig({ siteUrl: 'https://example.com', ...config }, { file: at('config.ts'), text: '' }),
    log: (line) => logged.push(line),
    ...more,
  });

  async function open(mode: CompileOptions['mode'] = 'build') {
    const store = await openBuiltStore(root, mode);
    const text = async (hash: string) => String(await store.body(hash, 'identity'));
    const page = (path: string, locale = 'en') => store.index.pages[path]![locale]!;
    return {
      ...store,
      site: store.index.site,
      page,
      markdown: (path: string, locale = 'en') => text(page(path, locale).bodies.markdown.hash),
      file: (path: string) => text(store.index.files[path]!.hash),
    };
  }

  async function build(more: Partial<CompileOptions> = {}) {
    const manifest = await compile(options(more));
    // No `next build` links the store into `.next`.
    return { manifest: { ...manifest, storeDir: storeDir(more.mode ?? 'build') }, ...(await open(more.mode)) };
  }

  /** The bytes of every file in the production store, by name. */
  function stored() {
    const dir = at('.negotiate/build');
    const names = readdirSync(dir, { recursive: true, encoding: 'utf8' }).sort();
    const files = names.filter((name) => statSync(path.join(dir, name)).isFile());
    return Object.fromEntries(files.map((name) => [name, readFileSync(path.join(dir, name), 'latin1')]));
  }

  write(files);
  const remove = (name: string) => rmSync(at(name), { recursive: true });
  return { root, at, write, remove, options, open, build, stored, logged, problems: () => problemsOf(build) };
}

export function frontMatter(fields: Record<string, unknown>, body = 'Text.') {
  return `---\n${Object.entries(fields)
    .map(([key, value]) => `${key}: ${JSON.stringify(value)}`)
    .join('\n')}\n---\n\n${body}\n`;
}
