import Link from 'next/link';
import type { ReactNode } from 'react';
import { labelsFor } from '../labels';
import { linkFor } from '../link-for';
import { PageLink } from '../page-link';
import { childrenAround, labelOf, pageIn, type Branch } from '../tree';
import { Panel } from './panel';
import type { Place } from './place';
import { RouteItems } from './route-items';

/** Every page carries the whole tree. A site with more pages than this shows only a part, or it would grow as a square. */
const MAX_PAGES = 500;
/** There, an open folder shows this many of its pages, and a closed one none. */
const MAX_ITEMS = 16;

/** A site with no more sections than this shows them all open. */
const MAX_OPEN_SECTIONS = 3;

function Item({ branch, place }: { branch: Branch; place: Place }): ReactNode {
  const { language, tree, trail } = place;
  const isOpen = trail.includes(branch) || (branch.parent === tree.root && tree.sections.length <= MAX_OPEN_SECTIONS);
  const link = <PageLink branch={branch} reader={language} aria-current={branch === trail[0] ? 'page' : undefined} />;
  const label = labelOf(branch, language);
  const items = <Items parent={branch} place={place} />;
  if (branch.children.length === 0) return <li>{link}</li>;
  if (branch.group!.heading)
    return (
      <li className="heading">
        <p>{label}</p>
        {items}
      </li>
    );
  if (!isOpen && tree.byPath.size > MAX_PAGES) return <li className="folder">{link}</li>;
  const hasIndex = branch.pages.length > 0;
  return (
    <li className="folder">
      {hasIndex && link}
      <details open={isOpen}>
        {/* Beside a folder's own link, only the arrow folds it. */}
        {hasIndex ? <summary aria-label={label} /> : <summary>{label}</summary>}
        {items}
      </details>
    </li>
  );
}

function Items({ parent, place }: { parent: Branch; place: Place }): ReactNode {
  const { language, tree, trail } = place;
  const shown = tree.byPath.size > MAX_PAGES ? childrenAround(parent, trail, MAX_ITEMS) : parent.children;
  return (
    <ul>
      {shown.map((branch) => (
        <Item key={branch.index} branch={branch} place={place} />
      ))}
      {shown.length < parent.children.length && parent.pages.length > 0 && (
        <li className="more">
          <Link {...linkFor(pageIn(parent, language), language)}>{labelsFor(language).more}</Link>
        </li>
      )}
    </ul>
  );
}

export function Sidebar({ place }: { place: Place }): ReactNode {
  return (
    <Panel id="site-pages" className="panel sidebar" aria-label={labelsFor(place.language).pages}>
      <Items parent={place.tree.root} place={place} />
      <ul className="sidebar-routes">
        <RouteItems place={place} />
      </ul>
    </Panel>
  );
}
