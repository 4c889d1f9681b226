// Finds a page's content, and drops the site's chrome: the navigation, header, footer and banners around it. Buttons and
// menus are recognised in kinds/widgets.ts, and tags that never show text in ../visibility.ts.
import type { Element } from 'hast';
import type { Steps } from '../../document/pace.js';
import { setOf } from '../tree.js';
import { closest, empty, first, is, isBox, isHeading, outermost, partsOf, wordsOf, type Box } from './box.js';
import { isNotes } from './footnotes.js';
import { isAnnouncement, isConsent, isPager, isWidget } from './kinds/widgets.js';

/** A header, footer or aside in one of these is that part's own, and not the site's. */
const PARTS = setOf('article section blockquote figure li td details a footer');
const REGIONS = setOf('div section aside header footer ul ol form');
const NAVIGATION_NAME =
  /^(?:(?:site|main|top|page|nd)[-_])?(?:nav|navbar|navigation|sidebar|breadcrumbs?|toc|table-of-contents|pagination)$/i;
const FRAME_NAME = /^(?:(?:site|main|global)[-_]?)?(header|footer)$/i;
/** CSS modules write `Footer_footer__1a2b3` or `page-module__1a2b3__footer`. */
const MODULE_NAME = /^[^_]+_([a-z-]+)__[\w-]+$|-module__.+__([a-z-]+)$/i;
const TELLING = /nav|sidebar|breadcrumb|toc|contents|pagination|header|footer|cookie|consent|gdpr|onetrust|cc-window/i;
const HOME = /^(?:https?:\/\/[^/]+)?\/?(?:[a-z]{2}(?:-\w+)?\/?)?$/;
/** A `<main>` with less than this share of the page's text, and without its title, is a mistake. */
const TOO_LITTLE = 0.1;
const BOXES_PER_STEP = 512;

/** The classes and the id of a box, if any of them may name chrome. */
function namesOf({ classes, attrs: { className = '', id = '' } }: Box): string[] {
  if (!TELLING.test(className) && !TELLING.test(id)) return [];
  return [...classes, id].map((name) => MODULE_NAME.exec(name)?.slice(1).join('') ?? name);
}

function isMostlyLinks({ weight, linked }: Box): boolean {
  return linked > weight * 0.6;
}

/** A site's header may make its name the H1, as a link to the home page. That is no title. */
function isTitle(box: Box): boolean {
  if (box.name !== 'h1' || box.weight === 0) return false;
  const link = isMostlyLinks(box) ? first(box, 'a') : closest(box, 'a');
  return !HOME.test(link?.attrs.href ?? '#');
}

/** Cards have headers and footers too, but then there are several alike. */
function isRepeated(box: Box, all: Box[]): boolean {
  const areAlike = (a: Box, b: Box): boolean => a.name === b.name && a.attrs.className === b.attrs.className;
  return all.some((other) => other !== box && areAlike(other, box) && areAlike(other.parent!, box.parent!));
}

/** A rule above a footer would be left with nothing under it. */
function emptyWithRule(footer: Box): void {
  const siblings = partsOf(footer.parent!);
  const above = siblings[siblings.indexOf(footer) - 1];
  if (is(above, 'hr')) empty(above as Box);
  empty(footer);
}

/** Takes the site's chrome out of `scope`. Where that is the whole body, more of it is suspect. */
function* dropChrome(scope: Box, isBody: boolean): Steps<void> {
  const total = scope.weight;
  const frames = { header: [] as Box[], footer: [] as Box[] };
  /** How much text has been kept so far, and how much had been at the start of each header and footer. */
  let kept = 0;
  const keptBefore = new Map<Box, number>();
  const withNavigation = new Set<Box>();
  let count = 0;

  function isChrome(box: Box, inPart: boolean): boolean {
    const { name, weight, linked } = box;
    if (isWidget(box)) return true;
    if (name === 'dialog') return weight < total * 0.8 || (box.element.tagName === name && !is(box, '[open]'));
    if (!REGIONS.has(name)) return false;
    if (kept > 0 ? isPager(box) : isBody && isAnnouncement(box)) return true;
    const names = namesOf(box);
    // Beside the content, a menu may have as much in its headings and notices as in its links.
    const hasLinks = isMostlyLinks(box) || (isBody && linked > weight * 0.3 && weight < total / 3);
    const isNavigation = name !== 'section' && hasLinks && names.some((each) => NAVIGATION_NAME.test(each));
    const isSidebar = name === 'aside' && !inPart && (isBody || hasLinks || first(box, 'nav'));
    if (isNavigation || isSidebar || isConsent(box, names)) return weight < total && !first(box, isTitle);
    const named = names.map((each) => FRAME_NAME.exec(each)?.[1]).find(Boolean);
    const kind = name === 'div' ? named?.toLowerCase() : name;
    if (inPart || (kind !== 'header' && kind !== 'footer')) return false;
    frames[kind].push(box);
    keptBefore.set(box, kept);
    if (kind === 'header' && first(box, 'nav')) withNavigation.add(box);
    return withNavigation.has(box) && kept === 0 && weight < 200 + linked && !first(box, isHeading);
  }

  function* sweep(box: Box, inPart: boolean): Steps<void> {
    if (++count % BOXES_PER_STEP === 0) yield;
    for (const child of box.children) {
      if (!isBox(child)) kept += child.trim().length;
      else if (child.name === 'pre' || child.name === 'math') kept += child.weight;
      else if (isChrome(child, inPart)) empty(child);
      else yield* sweep(child, inPart || PARTS.has(child.name) || child === frames.footer.at(-1));
    }
  }

  yield* sweep(scope, PARTS.has(scope.name));
  const [header, footer] = [frames.header[0], frames.footer.at(-1)];
  if (footer && footer.weight < scope.weight && !isRepeated(footer, frames.footer) && !first(footer, isNotes)) {
    const isLast = keptBefore.get(footer)! + footer.weight >= kept * 0.9;
    // In the content, a footer may hold the small print.
    if (isBody || (isLast && (footer.linked * 3 > footer.weight || /©|\(c\)|copyright/i.test(wordsOf(footer)))))
      emptyWithRule(footer);
  }
  // A line of announcement may stand above a site's header.
  const leads = header && keptBefore.get(header)! < 200 && header.weight < scope.weight;
  if (!isBody || !leads || isRepeated(header, frames.header)) return;
  if (!first(header, isTitle) || (withNavigation.has(header) && outermost(scope, isTitle).length > 1)) empty(header);
}

/** The page's title and all that lies between it and `main`, where a layout puts it above that. */
function titleAbove(page: Box, main: Box): Box[] {
  const title = first(page, (box) => box === main || box.name === 'h1');
  if (!title || title === main || !first(title.parent!, isTitle)) return [];
  const frame = closest(title, 'header, nav, aside, dialog');
  // In a header with the site's navigation, it is the site's name.
  if (frame && (frame.name !== 'header' || first(frame, 'nav'))) return [];
  const around = new Set<Box>();
  for (const end of [title, main]) for (let box = end.parent; box; box = box.parent) around.add(box);
  const flatten = (box: Box): Box[] =>
    box.children.flatMap((child) => {
      if (!isBox(child)) return { ...box, name: 'span', children: [child], tab: undefined };
      return around.has(child) ? flatten(child) : child;
    });
  const boxes = flatten(page);
  // An unclosed title holds `main`, and so has been taken apart.
  const start = boxes.findIndex((box) => box === title || box.element === title.element || box.parent === title);
  return boxes.slice(start, boxes.indexOf(main));
}

/** The parts of a page that are its content, in order and with no chrome. */
export function* contentOf(page: Box, isRoot: (element: Element) => boolean): Steps<Box[]> {
  let parts = outermost(page, ({ attrs }) => (attrs.dataMarkdownRoot ?? 'false') !== 'false');
  if (parts.length === 0) parts = outermost(page, ({ element }) => isRoot(element));
  if (parts.length === 0) parts = mainParts(page);
  for (const part of parts) yield* dropChrome(part, part === page);
  return parts;
}

/** Each `<main>` and the title above them, or else the whole page. */
function mainParts(page: Box): Box[] {
  const mains = outermost(page, 'main').filter((main) => main.weight > 0 || first(main, 'img'));
  if (mains.some((main) => first(main, 'h1'))) return mains;
  const weight = mains.reduce((sum, main) => sum + main.weight, 0);
  if (mains.length === 0 || (weight < (page.weight - page.linked) * TOO_LITTLE && first(page, isTitle))) return [page];
  const above = titleAbove(page, mains[0]!);
  for (const box of above) if (is(box, 'nav, aside')) empty(box);
  return [...above, ...mains];
}
