// Runs the steps of Netlify's plugin around the build of the app in the working folder, as Netlify's build does.
import { execSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const entry = createRequire(path.resolve('package.json')).resolve('@netlify/plugin-nextjs');
const plugin = await import(pathToFileURL(entry).href);

function failBuild(message, { error } = {}) {
  throw new Error(message, { cause: error });
}

const options = {
  constants: { IS_LOCAL: true, PUBLISH_DIR: '.next', NETLIFY_BUILD_VERSION: '35.0.0' },
  featureFlags: {},
  netlifyConfig: { build: { environment: {} }, headers: [], redirects: [], images: { remote_images: [] } },
  utils: { build: { failBuild } },
};

await plugin.onPreBuild(options);
execSync('npm run build', { stdio: 'inherit' });
await plugin.onBuild(options);
