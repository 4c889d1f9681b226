// Drops a site's chrome: the navigation, header, footer and banners around a page's content. Buttons and menus are
// recognised in kinds/widgets.ts, and tags that never show text in ../visibility.ts.
import type { Steps } from '../../document/pace.js';
import { setOf } from '../tree.js';
import { attr, closest, empty, first, holds, isBox, isHeading, outermost, wordsOf, type Box } from './box.js';
import { isNotes } from './footnotes.js';
import { isAnnouncement, isConsent, isPager, isStep, isWidget } from './kinds/widgets.js';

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
const BOXES_PER_STEP = 512;

/** The classes and the id of a box, if any of them may name chrome. */
function namesOf(box: Box): string[] {
  const id = attr(box, 'id') ?? '';
  if (!TELLING.test(attr(box, 'className') ?? '') && !TELLING.test(id)) return [];
  return [...box.classes, id].map((name) => MODULE_NAME.exec(name)?.slice(1).join('') ?? name);
}

function isMostlyLinks({ weight, linked }: Box): boolean {
  return linked > weight * 0.6;
}

/** A site's header may make its name the H1, as a link to the home page. That is no title. */
function isTitle(box: Box): boolean {
  if (box.name !== 'h1' || box.weight === 0) return false;
  const link = isMostlyLinks(box) ? first(box, ({ name }) => name === 'a') : closest(box, ({ name }) => name === 'a');
  return !link || !HOME.test(attr(link, 'href') ?? '#');
}

export function titleIn(box: Box): Box | undefined {
  return first(box, isTitle);
}

function areAlike(a: Box, b: Box): boolean {
  return a.name === b.name && attr(a, 'className') === attr(b, 'className');
}

/** Cards have headers and footers too, but then there are several alike. */
function isRepeated(box: Box, all: Box[]): boolean {
  return all.some((other) => other !== box && areAlike(other, box) && areAlike(other.parent!, box.parent!));
}

/** A rule above a footer would be left with nothing under it. */
function emptyWithRule(footer: Box): void {
  const siblings = footer.parent!.children.filter((child) => isBox(child) || child.trim() !== '');
  const above = siblings[siblings.indexOf(footer) - 1];
  if (isBox(above) && above.name === 'hr') empty(above);
  empty(footer);
}

/** Takes the site's chrome out of `scope`. Where that is the whole body, more of it is suspect. */
export function* dropChrome(scope: Box, isBody: boolean): Steps<void> {
  const total = scope.weight;
  const frames = { header: [] as Box[], footer: [] as Box[] };
  /** How much text has been kept so far, and how much had been at the start of each header and footer. */
  let kept = 0;
  const keptBefore = new Map<Box, number>();
  const withNavigation = new Set<Box>();
  let count = 0;

  function isChrome(box: Box, inPart: boolean): boolean {
    const { name } = box;
    if (isWidget(box)) return true;
    if (name === 'a' && isStep(box)) return true;
    if (name === 'dialog')
      return box.weight < total * 0.8 || (box.element.tagName === name && attr(box, 'open') === undefined);
    if (!REGIONS.has(name)) return false;
    if (isPager(box) && kept > 0) return true;
    const names = namesOf(box);
    if (isBody && kept === 0 && isAnnouncement(box)) return true;
    // Beside the content, a menu may have as much in its headings and notices as in its links.
    const hasLinks = isBody && box.linked > box.weight * 0.3 && box.weight < total / 3;
    const isNavigation =
      name !== 'section' && names.some((each) => NAVIGATION_NAME.test(each)) && (hasLinks || isMostlyLinks(box));
    const isSidebar = name === 'aside' && !inPart && (isBody || isMostlyLinks(box) || holds(box, 'nav'));
    if (isNavigation || isSidebar || isConsent(box, names)) return box.weight < total && !titleIn(box);
    const kind =
      name === 'div'
        ? names
            .map((each) => FRAME_NAME.exec(each)?.[1])
            .find(Boolean)
            ?.toLowerCase()
        : name;
    if (inPart || (kind !== 'header' && kind !== 'footer')) return false;
    frames[kind].push(box);
    keptBefore.set(box, kept);
    if (kind === 'header' && holds(box, 'nav')) withNavigation.add(box);
    return withNavigation.has(box) && kept === 0 && box.weight < 200 + box.linked && !first(box, isHeading);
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
  if (!titleIn(header) || (withNavigation.has(header) && outermost(scope, isTitle).length > 1)) empty(header);
}
