import { matching } from '../html/selectors.js';
import { has } from '../html/tree.js';
import { boxesAt, type Box, type Page, type Span } from './page.js';
import type { Panel, Passage, Unordered } from './passages.js';
import type { Search } from './search.js';

/** Where a page has the passages that keep their order, and what is left to look for. */
export interface Alignment {
  missing?: Passage;
  runs: Span[];
  labels: Span[];
  /** Passages with no place in the order, each with where to start looking. */
  unordered: { passage: Unordered; near: number }[];
  /** Panels that were not found whole. They count as closed if no part of them is there. */
  absent: { panel: Panel; within: Span; missing: Passage }[];
}

/** Whether the HTML holds a label's panel, has left it out, or does not say. */
type StateOf = (label: Span) => 'rendered' | 'left out' | 'unknown';

const isControl = matching('summary, [role=tab], [aria-expanded], [aria-controls]');

/** Radix sets no `aria-controls` while a panel is closed, but leaves the panel's empty element after the button. */
function hasEmptyShell({ element, parent, to }: Box): boolean {
  const siblings = parent?.element.children ?? [];
  const next = siblings[siblings.indexOf(element) + 1];
  return next?.type === 'element' && has(next, 'hidden') && next.children.length === 0 && parent!.to === to;
}

export function createPanelStates(page: Page): StateOf {
  const having = (name: string): Box[] => page.boxes.filter(({ element }) => has(element, name));
  const by = (name: string): Map<unknown, Box> =>
    new Map(having(name).map((box) => [box.element.properties[name], box]));
  const withRole = (role: string): Box[] => page.boxes.filter(({ element }) => element.properties.role === role);
  const [tabs, panels, byId, byLabel] = [withRole('tab'), withRole('tabpanel'), by('id'), by('ariaLabelledBy')];
  const byOrder = new Map(tabs.length === panels.length ? tabs.map((tab, at) => [tab, panels[at]]) : []);

  return (label) => {
    const control = boxesAt(page, label.from).find(({ element }) => isControl(element));
    if (!control) return 'unknown';
    const { element, parent, to } = control;
    const { id, ariaControls, ariaSelected, ariaExpanded } = element.properties;
    if (element.tagName === 'summary' && parent && parent.to > to) return 'rendered';
    if (ariaSelected === 'true' || ariaExpanded === 'true') return 'rendered';
    const panel = byId.get(ariaControls) ?? byLabel.get(id) ?? byOrder.get(control);
    if (panel) return panel.to > panel.from ? 'rendered' : 'left out';
    return ariaControls !== undefined || hasEmptyShell(control) ? 'left out' : 'unknown';
  };
}

/** For each passage, the latest offset at which it and all the text after it can still be found in order. */
function latestStarts(passages: Passage[], { from, to }: Span, search: Search): number[] {
  const starts = [to];
  for (const passage of passages.toReversed()) {
    const next = starts.at(-1)!;
    starts.push(typeof passage === 'string' ? search(passage, from, next, { last: true })!.from : next);
  }
  return starts.reverse();
}

function appendTo(into: Alignment, { runs, labels, unordered, absent }: Alignment): void {
  runs.forEach((each) => into.runs.push(each));
  labels.forEach((each) => into.labels.push(each));
  unordered.forEach((each) => into.unordered.push(each));
  absent.forEach((each) => into.absent.push(each));
}

/** Finds each run after the one before, so a text that the source has twice must be there twice. */
export function align(passages: Passage[], within: Span, search: Search, stateOf: StateOf): Alignment {
  const found: Alignment = { runs: [], labels: [], unordered: [], absent: [] };
  let end = within.from;
  for (const passage of passages) {
    if (typeof passage !== 'string') continue;
    const span = search(passage, end, within.to);
    if (!span) return { ...found, missing: passage };
    end = span.to;
  }
  // The first heading may be in a table of contents too, so the text is taken to start as late as it can.
  const start = latestStarts(passages, { from: within.from, to: end }, search)[0]!;
  const limits = passages.some((each) => each[0] === 'panel') ? latestStarts(passages, within, search) : [];
  // The labels of tabs all come before the first panel, so labels and panels each have their own order.
  let [afterText, afterRun, afterLabel, afterPanel] = [within.from, within.from, within.from, within.from];

  function place(panel: Panel, limit: number): Passage | undefined {
    const label = search(panel[1], afterLabel, limit) ?? search(panel[1], afterText, limit);
    if (!label) return panel[1];
    const state = stateOf(label);
    found.labels.push(label);
    afterLabel = Math.max(afterLabel, label.to);
    if (state === 'left out') return undefined;
    const gap = { from: Math.max(afterPanel, label.to), to: limit };
    const inner = align(panel[2], gap, search, stateOf);
    if (inner.missing && state === 'rendered') return inner.missing;
    if (inner.missing) return void found.absent.push({ panel, within: gap, missing: inner.missing });
    appendTo(found, inner);
    afterRun = inner.runs.reduce((most, { to }) => Math.max(most, to), afterRun);
    if (state === 'rendered') afterPanel = afterRun;
    return undefined;
  }

  for (const [at, passage] of passages.entries()) {
    if (typeof passage === 'string') {
      const span = search(passage, Math.max(afterRun, start), within.to)!;
      found.runs.push(span);
      afterText = afterRun = afterLabel = afterPanel = span.to;
    } else if (passage[0] !== 'panel') found.unordered.push({ passage, near: afterRun });
    else found.missing = place(passage, limits[at]!);
    if (found.missing) break;
  }
  return found;
}
