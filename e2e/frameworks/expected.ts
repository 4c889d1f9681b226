export interface Expected {
  /** Part of what `init` says. */
  says: string;
  language: string;
  /** By URL, words that every format but JSON-LD holds. Every prerendered page must be here. */
  pages: Record<string, string[]>;
  /** The pages whose formats are made from a source file. */
  fromSource: string[];
  /** A source's own URL -> where it redirects. */
  moved?: Record<string, string>;
  /** What an anonymous visitor's HTML does not show, and no format or index may. */
  withheld?: string[];
}

export const APPS: Record<string, Expected> = {
  fumadocs: {
    says: 'Your proxy serves markdown itself',
    language: 'en',
    pages: {
      '/': ['Fire pots on a schedule', 'the manual'],
      '/docs': ['Kiln manual', 'Ventilate', 'Glaze fumes', 'Every part on one page', 'Temperatures by cone number'],
      '/docs/setup': ['Mount the probe', 'Push the thermocouple', 'install'],
      '/docs/wiring': ['The relay switches', 'Unplug the kiln', 'Put a 16 A fuse'],
      '/docs/cones': ['Stoneware', 'Peephole plugged', 'fire(cone=6)'],
      '/docs/components': ['Elements age', 'Burners want a damper', 'The glaze was too thick', 'bisque.ts'],
      '/docs/options': ['A schedule takes these keys', 'ramp', 'Degrees gained in an hour'],
    },
    fromSource: ['/docs', '/docs/setup', '/docs/wiring', '/docs/cones', '/docs/components', '/docs/options'],
    moved: { '/docs/(start)/setup.md': '/docs/setup.md' },
  },
  nextra: {
    says: 'a file of app/, content/',
    language: 'en-GB',
    pages: {
      '/': ['Weave from a draft', 'into treadling'],
      '/about': ['About Loom', 'four-shaft table loom'],
      '/docs': ['Loom handbook', 'Count the heddles', 'Wind a spare metre', 'Twill'],
      '/docs/warp': ['Add a tenth', 'Wool forgives', 'Linen wants damp air', 'twill.wif'],
      '/docs/patterns/twill': ['The sett is', 'Each row moves one thread over'],
    },
    fromSource: ['/about', '/docs', '/docs/warp', '/docs/patterns/twill'],
  },
  collections: {
    says: 'src/proxy.ts',
    language: 'de',
    pages: {
      '/': ['Aus der Backstube', 'Anstellgut füttern', 'Panettone'],
      '/blog/anstellgut/': ['Gleiche Teile Mehl'],
      '/blog/roggenbrot/': ['Ein Brot ohne Weizen', 'Roggen braucht Säure'],
      '/blog/panettone/': ['Nur für Mitglieder'],
      '/kurs/kneten/': ['Der Teig ist fertig'],
      '/kurs/formen/': ['Rund wirken'],
    },
    fromSource: ['/blog/anstellgut/', '/blog/roggenbrot/', '/kurs/kneten/', '/kurs/formen/'],
    moved: {
      '/blog/2024-01-15-anstellgut.md': '/blog/anstellgut.md',
      '/blog/2024-02-01-entwurf.json': '/blog/roggenbrot.json',
      '/lektionen/01-kneten.txt': '/kurs/kneten.txt',
    },
    withheld: ['zwölf Eigelb'],
  },
  remote: {
    says: 'rewrites /blog/:slug.md and /blog/:slug to markdown',
    language: 'en',
    pages: {
      '/': ['Notes from the shore', 'Spring tides'],
      '/about': ['one gauge on a pier'],
      '/blog/about': ['The near side of the earth'],
      '/blog/hello': ['Heights count from the chart datum', 'Times are in UTC', 'The rule of twelfths'],
      '/blog/springs': ['two days after', 'Sign in to read on'],
    },
    fromSource: ['/blog/hello'],
    moved: { '/hello.md': '/blog/hello.md', '/springs.md': '/blog/springs.md' },
    withheld: ['clam bed'],
  },
  cached: {
    says: 'the app needs no markdown',
    language: 'en',
    pages: {
      '/': ['Seeds for a cold garden', 'kale'],
      '/terms': ['Unopened packets'],
      '/seeds/kale': ['Sow kale in June', 'Your basket is empty'],
      '/seeds/leek': ['Plant leeks deep'],
    },
    fromSource: [],
    moved: { '/account.md': '/terms.md' },
    withheld: ['forty leeks'],
  },
};
