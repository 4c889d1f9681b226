import { configFiles } from '../../../config/load.js';
import type { App } from '../app.js';
import { findContent } from '../content.js';
import { siteUrlCode } from '../facts/site.js';
import type { Plan } from '../plan.js';

export function planNegotiateConfig(app: App, plan: Plan): void {
  if (app.firstFile(configFiles(app.root))) return;
  const { contentDir, mounts, localeRoutes, defaultLocale } = findContent(app);
  const folders = Object.entries(mounts).map(([prefix, dir]) => `'${prefix}': '${dir}'`);
  const siteUrl = siteUrlCode(app);
  const settings = [
    `siteUrl: ${siteUrl}`,
    `defaultLocale: '${defaultLocale}'`,
    contentDir && contentDir !== 'content' && `contentDir: '${contentDir}'`,
    Object.values(mounts).includes('content') && 'contentDir: false',
    folders.length > 0 && `mounts: { ${folders.join(', ')} }`,
    localeRoutes && `localeRoutes: '${localeRoutes}'`,
  ];
  plan.create(
    `negotiate.config.${app.typescript ? 'ts' : 'mjs'}`,
    "import { defineConfig } from 'next-negotiate';",
    '',
    'export default defineConfig({',
    ...settings.filter(Boolean).map((setting) => `  ${setting},`),
    '});',
  );
  const mounted = Object.values(mounts).filter((dir) => !dir.startsWith(`${contentDir}/`));
  const dirs = [...(contentDir ? [contentDir] : []), ...mounted].map((dir) => `${dir}/`);
  const summary =
    dirs.length > 0
      ? `Every page negotiates. One that shows a file of ${dirs.join(', ')} is served from that file, the rest from their HTML.`
      : 'Every page negotiates: its other formats are made from its HTML, so the app needs no markdown.';
  plan.notes.push(summary);
  if (!siteUrl.includes('||')) plan.notes.push("Set SITE_URL to the site's origin when you build for production.");
}
