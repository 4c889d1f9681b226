import type { UrlKey } from '../compare/urls.js';
import { isRecord, listOf } from '../read/json.js';
import type { Page } from '../read/page.js';
import type { Shown } from '../read/shown.js';
import { isDate } from './validate.js';

export interface Claim {
  /** `author.name` */
  property: string;
  value: string;
}

export interface Evidence {
  page: Page;
  shown: Shown;
  /** The page's own URL. */
  canonical: string;
  urlKey: UrlKey;
}

/** These keys order or identify nodes, and state nothing about the page. */
const STRUCTURAL = ['@context', '@type', '@id', 'position'];

function claimsOf(value: unknown, property: string): Claim[] {
  if (!isRecord(value)) return [{ property, value: String(value) }];
  return Object.entries(value)
    .filter(([key]) => !STRUCTURAL.includes(key))
    .flatMap(([key, values]) =>
      listOf(values).flatMap((item) => claimsOf(item, property ? `${property}.${key}` : key)),
    );
}

function isShown({ property, value }: Claim, { page, shown, canonical, urlKey }: Evidence): boolean {
  if (property.endsWith('inLanguage')) return shown.language(value);
  if (shown.text(value)) return true;
  if (isDate(value)) return shown.date(value);
  if (property.endsWith('keywords')) return value.split(',').every(shown.text);
  if (!/^(https?:\/)?\//.test(value)) return false;
  const targets = [
    canonical,
    ...page.canonicals,
    ...page.announced,
    ...[...page.shown.links, ...page.shown.images].map((target) => target.url),
  ];
  return targets.some((target) => urlKey(target) === urlKey(value));
}

/** What `data` states and the page does not show. */
export function unshownClaims(data: unknown, evidence: Evidence): Claim[] {
  return claimsOf(data, '').filter((claim) => !isShown(claim, evidence));
}
