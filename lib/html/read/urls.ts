import { attr, isBox, type Box } from './box.js';

const OPTIMISER = /\/_(?:next|vercel)\/image\/?\?/;
/** Where an image that loads late keeps its file, while `src` holds a placeholder. */
const LATE_SOURCES = ['dataSrc', 'dataLazySrc', 'dataLazy', 'dataOriginal'];
/** These run or hold something, and lead nowhere. */
const NO_ADDRESS = /^(?:javascript|vbscript|data|blob):/i;

/** An absolute URL, or `undefined` where there is none to follow. */
export function addressOf(reference: string | undefined, base: string): string | undefined {
  // As a browser reads it.
  const url = reference
    ?.replace(/[\t\n\r]/g, '')
    .replace(/^[\0- ]+/, '')
    .trimEnd();
  if (url === undefined || NO_ADDRESS.test(url)) return undefined;
  if (/^(?:https?:\/\/|(?!https?:)[a-z][a-z\d+.-]*:)\S*$/i.test(url)) return url;
  try {
    return new URL(url, base).href;
  } catch {
    return undefined;
  }
}

function largestIn(srcSet: string | undefined): string | undefined {
  return srcSet?.split(/,\s+/).at(-1)?.trim().split(/\s/)[0];
}

/** The image's own file: not a placeholder, and not the optimiser's copy. */
export function imageAddress(image: Box, base: string): string | undefined {
  const late = [...LATE_SOURCES.map((name) => attr(image, name)), largestIn(attr(image, 'dataSrcset'))];
  const siblings = image.parent!.name === 'picture' ? image.parent!.children.filter(isBox) : [image];
  const sets = siblings.map((each) => largestIn(attr(each, 'srcSet') ?? attr(each, 'dataSrcset'))).reverse();
  const url = [...late, attr(image, 'src'), ...sets]
    .map((source) => addressOf(source || undefined, base))
    .find(Boolean);
  if (!url || !OPTIMISER.test(url) || !URL.canParse(url)) return url;
  return addressOf(new URL(url).searchParams.get('url') ?? undefined, url) ?? url;
}
