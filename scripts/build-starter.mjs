// Makes dist/starter.json, the files that `create` writes: the reference site without its demonstration and its tests,
// and the config and sample pages in scripts/starter. In one file, no tool takes them for the library's own code.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const root = path.resolve(fileURLToPath(import.meta.url), '../..');
const read = (name) => readFileSync(path.join(root, name), 'utf8');

function namesUnder(dir) {
  return readdirSync(path.join(root, dir), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? namesUnder(`${dir}/${entry.name}`) : `${dir}/${entry.name}`,
  );
}

const { devDependencies, engines } = JSON.parse(read('package.json'));
const versionsOf = (...names) => Object.fromEntries(names.map((name) => [name, devDependencies[name]]));
const manifest = {
  private: true,
  type: 'module',
  engines,
  scripts: {
    dev: 'next dev',
    build: 'next build',
    postbuild: 'next-negotiate postbuild',
    start: 'next start',
    check: 'npm run build && next-negotiate check',
  },
  dependencies: versionsOf('@modelcontextprotocol/server', 'next', 'react', 'react-dom', 'shiki'),
  devDependencies: versionsOf('@types/node', '@types/react', 'typescript'),
};

const app = namesUnder('app').filter((name) => !/\(demo\)|\.test\./.test(name));
const files = Object.fromEntries([
  ...[...app, 'instrumentation.ts', 'middleware.ts', 'tsconfig.json'].map((name) => [name, read(name)]),
  ['next.config.ts', read('next.config.ts').replace(/^.*(playground|gpt-tokenizer).*\n/gm, '')],
  ['.gitignore', 'node_modules/\n.next/\n.negotiate/\n.vercel/\nnext-env.d.ts\n*.tsbuildinfo\n.env*.local\n'],
  ...namesUnder('scripts/starter').map((name) => [name.replace('scripts/starter/', ''), read(name)]),
]);
writeFileSync(path.join(root, 'dist/starter.json'), JSON.stringify({ manifest, files }));
