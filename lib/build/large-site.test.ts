import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { expect, test } from 'vitest';
import { loadConfig } from '../config/load.js';
import { CODINGS } from '../http/encoding.js';
import { replyWith } from '../next/server/reply.js';
import { storedCodings } from '../store/body.js';
import { LARGE_SITE_PAGES } from './output/precompression.js';
import { makeApp } from './testing/app.js';

const pagesOf = (count, text) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => [`content/p${n}.mdx`, `# Page ${n}\n\n${text(n)}\n`]));

test.each([
  ['a small site', 2, true, [CODINGS, CODINGS, CODINGS]],
  ['a large site', LARGE_SITE_PAGES + 1, true, [['br', 'gzip', 'identity'], ['identity'], CODINGS]],
  ['a host with no hook', 2, false, [['identity'], ['identity'], ['identity']]],
])('%s stores the codings that pay, and still sends any', async (_name, count, hasHook, expected) => {
  const store = await makeApp(pagesOf(count, String), {}).build({ hasHook });
  const { markdown, json } = store.page('/p1').bodies;
  const bodies = [
    [markdown.hash, 'page'],
    [json.hash, 'page'],
    [store.index.files['/llms.txt'].hash, 'file'],
  ];
  for (const [at, [hash, kind]] of bodies.entries()) {
    const load = (coding) => store.body(hash, coding);
    const found = await Promise.all(CODINGS.map(load));
    expect(CODINGS.filter((_, n) => found[n])).toEqual(expected[at]);
    const source = { tag: hash, contentType: 'text/plain', ready: storedCodings(store, kind), load };
    for (const coding of ['br', 'zstd', 'deflate']) {
      const { headers } = await replyWith(source, { headers: {}, codings: [coding, 'gzip', 'identity'] }, {});
      expect(headers['content-encoding']).toBe(coding);
    }
  }
});

const CONFIG = `
  import { writeFileSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  function Probe() {
    writeFileSync(new URL(isMainThread ? './by-main' : './by-thread', import.meta.url), '');
    return 'Probe';
  }
  export default { listings: true, components: { Probe } };`;

test.skipIf(availableParallelism() < 2)(
  'other threads give the store and the report of one',
  async () => {
    const text = (n) => `import X from './missing${n % 2}';\n\n<Probe /> [next](./p${n + 1}.mdx) ![](./dot.svg)`;
    const app = makeApp({ ...pagesOf(200, text), 'content/dot.svg': '<svg/>', 'negotiate.config.js': CONFIG });
    const outcome = async (options) => {
      await app.build(options);
      const stored = Object.entries(app.stored()).filter(([name]) => /^(data|encoded|modules|current)/.test(name));
      for (const name of ['.negotiate', '.next']) app.remove(name);
      return [stored, app.logged.splice(0).filter((line) => !/ content: \d+ of/.test(line))];
    };
    const shared = await outcome({});
    expect(['by-thread', 'by-main'].map((name) => existsSync(app.at(name)))).toEqual([true, false]);
    // A thread builds nothing unless the config's file gives it the main thread's config.
    expect(shared).toEqual(await outcome({ config: { ...(await loadConfig(app.root)), differs: true } }));
    expect(existsSync(app.at('by-main'))).toBe(true);
    expect(shared[1].filter((line) => line.endsWith(', 97 more'))).toHaveLength(2);
  },
  180_000,
);
