import { ask } from '../e2e/support/http';
import { startNext } from '../e2e/support/process';
import { dictionaryIdOf } from '../lib/system/dictionary';
import { pathOf } from './generate.mjs';
import { table } from './measure';

const LANGUAGES = ['en', 'de', 'ja'];
const SAMPLED_PAGES = 20;
const KINDS = [
  ...['br', 'gzip', 'zstd'].map((coding) => ({ accept: 'text/markdown', coding })),
  ...['br', 'gzip', 'dcz'].map((coding) => ({ accept: 'text/html', coding })),
];

/** The mean size of the body of each kind of response, from a built site of `files` generated files. */
async function meanBytes(dir: string, files: number): Promise<number[]> {
  const pages = Math.floor(files / LANGUAGES.length);
  const paths = Array.from({ length: SAMPLED_PAGES }, (_, at) => pathOf(Math.floor((at * pages) / SAMPLED_PAGES)));
  const hrefs = paths.flatMap((each) => LANGUAGES.map((tag) => `/${tag}${each}`));
  const { url, stop } = await startNext(dir);
  try {
    const { links } = await ask(url, hrefs[0]!, { accept: 'text/html' });
    const dictionary = await ask(url, links.find(({ rel }) => rel === 'compression-dictionary')!.href);
    const held = { 'available-dictionary': dictionaryIdOf(dictionary.raw) };
    const means = KINDS.map(() => 0);
    for (const [at, { accept, coding }] of KINDS.entries()) {
      for (const href of hrefs) {
        const { status, headers, raw } = await ask(url, href, { accept, 'accept-encoding': coding, ...held });
        if (status !== 200 || headers['content-encoding'] !== coding)
          throw new Error(
            `${href} in ${dir} answered ${status} in ${headers['content-encoding']}, not 200 in ${coding}.`,
          );
        means[at]! += raw.length / hrefs.length;
      }
    }
    return means;
  } finally {
    await stop();
  }
}

/** A table of how much larger the bodies of the second site are than those of the first. */
export async function compareBytes([first, second]: [string, string], files: number): Promise<string> {
  const [before, now] = [await meanBytes(first, files), await meanBytes(second, files)];
  const rows = KINDS.map(({ accept, coding }, at) => [
    `${accept}, ${coding}`,
    Math.round(before[at]!),
    Math.round(now[at]!),
    `${(100 * (now[at]! / before[at]! - 1)).toFixed(1)}%`,
  ]);
  return table(['Bytes of a body on the wire', 'baseline', 'this checkout', 'growth'], rows);
}
