import { closedToOthers } from '../export/folder.js';
import { exportSite } from '../export/index.js';
import { DEFAULTS, resolveOptions, type ExportOptions } from '../export/options.js';
import type { Resource } from '../export/types.js';
import { defineCommand } from './command.js';
import { count, listReasons } from './text.js';

function startAdvice({ out, prefix, upstream }: ExportOptions): string {
  const file = `${prefix}/nginx.conf`;
  const start = `nginx -c ${/^[\w./-]+$/.test(file) ? file : `'${file.replaceAll("'", "'\\''")}'`}`;
  const closed = process.getuid?.() === 0 && prefix === out ? closedToOthers(out) : undefined;
  const advice = `With \`next start\` on ${upstream}, run this. If nginx is running already, add \`-s reload\`.\n  ${start}`;
  if (!closed) return advice;
  return `${advice} -g 'user root;'\nnginx's usual user cannot enter ${closed}. To do without root, give --out a folder under /srv.`;
}

const HEADINGS = { page: 'Left to Next, in every format:', file: 'Left to Next, of the other files:' };

export const command = defineCommand({
  options: {
    out: { type: 'string', short: 'o', value: 'folder', help: `Where to write. Default: ${DEFAULTS.out}` },
    listen: { type: 'string', value: 'address', help: `Where nginx listens. Default: ${DEFAULTS.listen}` },
    upstream: { type: 'string', value: 'address', help: `Where \`next start\` listens. Default: ${DEFAULTS.upstream}` },
    prefix: { type: 'string', value: 'folder', help: 'Where nginx will find the export, if it is to be copied' },
    exclude: { type: 'string', multiple: true, value: 'path', help: 'Leave this path and all under it to Next' },
  },
  async run({ options: flags, cwd, print, note }) {
    const options = resolveOptions(cwd, flags);
    const resources = await exportSite(cwd, options, note);
    const left = resources.filter((each): each is Resource & { reason: string } => each.reason !== undefined);
    const exported = (kind: string): number => resources.filter((each) => each.kind === kind && !each.reason).length;
    const pages = exported('page');
    print(`Exported ${count(pages, 'page')} and ${count(exported('file'), 'other file')} to ${options.out}.`);
    for (const [kind, heading] of Object.entries(HEADINGS)) {
      const reasons = listReasons(left.filter((each) => each.kind === kind));
      if (reasons.length > 0) print(['', heading, ...reasons].join('\n'));
    }
    print(`\n${startAdvice(options)}`);
    return pages === 0 && left.length > 0 ? 1 : 0;
  },
});
