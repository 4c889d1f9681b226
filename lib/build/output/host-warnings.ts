import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isFile } from '../../system/files.js';
import { isForWorkers } from './inline.js';

/** What follows if a function cannot request a page's HTML from its own deployment. */
const EFFECT = 'so a page that is rendered for each request may have no other formats';

function proxyWarning(root: string): string | undefined {
  const name = ['proxy.ts', 'proxy.js', 'src/proxy.ts', 'src/proxy.js'].find((each) => isFile(path.join(root, each)));
  return (
    name &&
    `${name} runs on Node, which OpenNext for Cloudflare supports only as an experiment. In its version 1.20, every ` +
      `request with a cookie then gets a 500. Rename it to ${name.replace('proxy', 'middleware')}.`
  );
}

function bindingWarning(root: string): string | undefined {
  const name = ['wrangler.jsonc', 'wrangler.json', 'wrangler.toml'].find((each) => isFile(path.join(root, each)));
  if (!name || readFileSync(path.join(root, name), 'utf8').includes('WORKER_SELF_REFERENCE')) return undefined;
  return `${name} has no WORKER_SELF_REFERENCE, ${EFFECT}. Add a service binding of that name, whose \`service\` is this Worker.`;
}

/** The deployment's address on Netlify. A deploy from its CLI has none yet, and gets one that starts with the id 0. */
function hasNetlifyAddress(env: NodeJS.ProcessEnv): boolean {
  const address = env.CONTEXT === 'production' ? env.URL : env.DEPLOY_URL;
  return Boolean(address) && !address!.startsWith('https://0--');
}

/** What will not work on the host that this build is for, if anything. `origin` is the site's. */
export function hostWarning(root: string, origin: string, env: NodeJS.ProcessEnv): string | undefined {
  if (isForWorkers(root)) return proxyWarning(root) ?? bindingWarning(root);
  if (env.VERCEL || env.NEGOTIATE_APP_URL) return undefined;
  const fix = "Set NEGOTIATE_APP_URL to the deployment's origin where the function runs";
  if (env.NETLIFY) return hasNetlifyAddress(env) ? undefined : `This deploy has no address yet, ${EFFECT}. ${fix}.`;
  const isOpenNext = env.NEXT_PRIVATE_STANDALONE && env.NEXT_PRIVATE_OUTPUT_TRACE_ROOT;
  if (!isOpenNext || new URL(origin).hostname !== 'localhost') return undefined;
  return `\`siteUrl\` names no public address, ${EFFECT}. ${fix}, or SITE_URL for the build.`;
}
