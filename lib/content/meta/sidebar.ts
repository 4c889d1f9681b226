import { asText } from '../../document/meta.js';
import type { PageMeta } from '../../document/types.js';
import type { Fields } from './fields.js';
import { under } from './urls.js';

export type Sidebar = Pick<PageMeta, 'order' | 'label'>;

/** A page's or a folder's number among its siblings, and its short label. */
export function readSidebar(fields: Fields): Sidebar {
  const [field] = [
    ...under(fields, 'sidebar', 'order'),
    ...fields.all(['sidebarPosition', 'navOrder', 'order', 'weight', 'position']),
  ];
  const order = Number(asText(field?.value)?.normalize('NFKC'));
  if (field && !Number.isFinite(order))
    fields.report(field, 'is not a number, so it does not set the order', 'Write one such as 2 or 2.5.', 'warning');
  const [short] = [...under(fields, 'sidebar', 'label'), ...fields.all(['sidebarLabel', 'sidebarTitle', 'linkTitle'])];
  const label = asText(short?.value);
  return { ...(Number.isFinite(order) && { order }), ...(label && { label }) };
}
