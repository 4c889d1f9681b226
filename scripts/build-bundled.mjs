// Bundles a few packages into dist/bundled, and points dist's imports at those copies. Installed whole, they would add
// 23 MB of fonts, types, source maps and second module formats to an app. They are devDependencies for that reason.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const root = path.resolve(fileURLToPath(import.meta.url), '../..');
const dist = path.join(root, 'dist');
const read = (...names) => readFileSync(path.resolve(root, ...names), 'utf8');
const languages = read('lib/search/language.ts').match(/@orama\/[\w/]+/g);

/** Each module, with what lib/ may import from it. */
const BUNDLED = {
  '@babel/parser': 'parse',
  katex: 'default',
  // These two depend on KaTeX.
  'micromark-extension-math': 'math',
  'remark-math': 'default',
  zod: 'z',
  ...Object.fromEntries(languages.map((name) => [name, name.includes('stemmers') ? 'stemmer' : 'stopwords'])),
};

const fileOf = (name) => path.join(dist, 'bundled', `${name.replace(/^@/, '').replaceAll('/', '-')}.js`);

/** Returns the folders of the packages whose code is in the bundle. */
function bundle([name, exports]) {
  const { metafile } = buildSync({
    stdin: { contents: `export { ${exports} } from '${name}';`, resolveDir: root },
    absWorkingDir: root,
    outfile: fileOf(name),
    external: Object.keys(JSON.parse(read('package.json')).dependencies),
    platform: 'node',
    format: 'esm',
    bundle: true,
    metafile: true,
  });
  const [{ inputs }] = Object.values(metafile.outputs);
  return Object.keys(inputs).flatMap((file) => /.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []);
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(read(folder, 'package.json'));
  const file = readdirSync(path.resolve(root, folder)).find((each) => /^licen[cs]e/i.test(each));
  return `# ${name} ${version} (${license})\n\n${file ? read(folder, file) : ''}\n`;
}

const folders = new Set(Object.entries(BUNDLED).flatMap(bundle));
writeFileSync(path.join(dist, 'bundled/LICENSES.txt'), [...folders].map(noticeOf).join(''));

for (const name of readdirSync(dist, { recursive: true }).filter((each) => /^(?!cjs|bundled).*\.js$/.test(each))) {
  const file = path.join(dist, name);
  const pathTo = (target) =>
    path.relative(path.dirname(file), fileOf(target)).replaceAll(path.sep, '/').replace(/^\w/, './$&');
  const text = read(file);
  const pointed = text.replace(/(?<=^import .* from '|\bimport\(')[^']+/gm, (from) =>
    from in BUNDLED ? pathTo(from) : from,
  );
  if (pointed !== text) writeFileSync(file, pointed);
}
