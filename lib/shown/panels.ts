import { attribute, has } from '../html/tree.js';
import { boxesAt, type Box, type Page } from './page.js';
import type { Span } from './types.js';

/** Whether the HTML holds a label's panel, has left it out, or does not say. */
export type PanelState = 'rendered' | 'left out' | 'unknown';

function isControl({ element }: Box): boolean {
  if (element.tagName === 'summary' || attribute(element, 'role') === 'tab') return true;
  return has(element, 'ariaExpanded') || has(element, 'ariaControls');
}

/** Radix sets no `aria-controls` while a panel is closed, but leaves the panel's empty element after the button. */
function hasEmptyShell({ element, parent, to }: Box): boolean {
  const siblings = parent?.element.children ?? [];
  const next = siblings[siblings.indexOf(element) + 1];
  return next?.type === 'element' && has(next, 'hidden') && next.children.length === 0 && parent!.to === to;
}

export function createPanelStates(page: Page): (label: Span) => PanelState {
  const withRole = (role: string): Box[] => page.boxes.filter(({ element }) => attribute(element, 'role') === role);
  const by = (name: string): Map<string | undefined, Box> =>
    new Map(page.boxes.filter(({ element }) => has(element, name)).map((box) => [attribute(box.element, name), box]));
  const [tabs, panels, byId, byLabel] = [withRole('tab'), withRole('tabpanel'), by('id'), by('ariaLabelledBy')];
  const byOrder = new Map(tabs.length === panels.length ? tabs.map((tab, at) => [tab, panels[at]]) : []);

  return (label) => {
    const control = boxesAt(page, label.from).find(isControl);
    if (!control) return 'unknown';
    const { element, parent, to } = control;
    if (element.tagName === 'summary' && parent && parent.to > to) return 'rendered';
    if (['ariaSelected', 'ariaExpanded'].some((name) => attribute(element, name) === 'true')) return 'rendered';
    const panel =
      byId.get(attribute(element, 'ariaControls')) ?? byLabel.get(attribute(element, 'id')) ?? byOrder.get(control);
    if (panel) return panel.to > panel.from ? 'rendered' : 'left out';
    return has(element, 'ariaControls') || hasEmptyShell(control) ? 'left out' : 'unknown';
  };
}
