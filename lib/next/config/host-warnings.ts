import { readFileSync } from 'node:fs';
import path from 'node:path';
import { isForWorkers } from '../../build/output/inline.js';
import { isFile } from '../../system/files.js';
import type { Host } from './host.cjs';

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

/** What will not work on the host that this build is for, if anything. `origin` is the site's. */
export function hostWarning(root: string, origin: string, { address }: Host): string | undefined {
  if (isForWorkers(root)) return proxyWarning(root) ?? bindingWarning(root);
  const fix = "Set NEGOTIATE_APP_URL to the deployment's origin where the function runs";
  if (address === 'none') return `This deploy has no address yet, ${EFFECT}. ${fix}.`;
  if (address !== 'site' || new URL(origin).hostname !== 'localhost') return undefined;
  return `\`siteUrl\` names no public address, ${EFFECT}. ${fix}, or SITE_URL for the build.`;
}
