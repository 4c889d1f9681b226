// Bundles lib/export/njs/*.ts, with the parts of lib/http that they use, for nginx's JavaScript engine.
import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

// `import` would first scan all of TypeScript for its export names.
const ts = createRequire(import.meta.url)('typescript');
const root = path.resolve(fileURLToPath(import.meta.url), '../..');

mkdirSync(path.join(root, 'dist/nginx'), { recursive: true });
for (const name of ['negotiate', 'cache-key']) {
  const entryPoints = [path.join(root, `lib/export/njs/${name}.ts`)];
  const bundle = buildSync({ entryPoints, absWorkingDir: root, bundle: true, format: 'esm', write: false });
  // njs 0.7 has no default parameters, destructuring, spread or for-of, and esbuild cannot lower those.
  const compilerOptions = { target: 'es5', module: 'esnext', ignoreDeprecations: '6.0' };
  const { outputText } = ts.transpileModule(bundle.outputFiles[0].text, { compilerOptions });
  const script = outputText.replace(/export \{\s*(\w+) as default\s*\};/, 'export default $1;');
  if (script === outputText) throw new Error(`${name}.ts must have a default export and no other: njs takes no more.`);
  // An export puts this file in the app's folder. See NO_LINT in lib/build/output/modules.ts.
  const noLint = '/* eslint-disable */\n/* eslint max-lines: [1, 1] */\n';
  writeFileSync(path.join(root, `dist/nginx/${name}.js`), noLint + script);
}
