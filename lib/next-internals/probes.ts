// Checks, at each build, what this folder assumes of the installed version of Next.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileMatcher } from './compile-matcher.js';
import { SERVER_CONTEXTS, TAGS_MODULE } from './is-current.js';
import { forwardedHeaders, goesOn, renderedPathOf, REWRITE_HEADER } from './quirks.js';
import { fillDestination, matchEntries, matchRule, parsePathname } from './router.js';
import { NEXTS_LISTENER } from './take-over.js';

/** Loads a module of Next's, or reads its source, by its path in the package. */
export interface NextModules {
  load(name: string): Record<string, never>;
  read(name: string): string;
}

export interface Probe {
  /** What is turned off if it fails. Without one the build stops, since a guard could be skipped. */
  shortcut?: 'hook' | 'fast path';
  assumption: string;
  holds(next: NextModules): boolean;
}

const WITH_KEY = { search: '?key=1', header: (): undefined => undefined };

const PROBES: Probe[] = [
  {
    assumption: "its functions for a middleware's matcher can be called",
    holds() {
      const matches = matchEntries(compileMatcher([{ source: '/a/:path*', has: [{ type: 'query', key: 'key' }] }]));
      const { path } = parsePathname('/_next/data/id/a/b.json', '', []);
      return matches(path, WITH_KEY) && !matches('/b', WITH_KEY) && !matches('/a', { ...WITH_KEY, search: '' });
    },
  },
  {
    assumption: 'its functions for the rules of next.config can be called',
    holds() {
      const params = matchRule({ source: '/a/:name', has: [{ type: 'query', key: 'key' }] })('/a/b', WITH_KEY);
      return params !== false && fillDestination('/c/:name', params, WITH_KEY, false) === '/c/b?key=1';
    },
  },
  {
    assumption: 'middleware says in its response headers how a request goes on',
    holds({ load }) {
      const { NextResponse } = load('server.js') as unknown as typeof import('next/server.js');
      const next = NextResponse.next({ request: { headers: new Headers({ a: 'b' }) } });
      const isForwarded = forwardedHeaders(next.headers)?.get('a') === 'b';
      return goesOn(next) && isForwarded && NextResponse.rewrite('http://n/a').headers.has(REWRITE_HEADER);
    },
  },
  {
    shortcut: 'hook',
    assumption: 'its router notes on a request which path it renders',
    holds({ load, read }) {
      const request = {};
      const addRequestMeta: (...args: unknown[]) => void = load('dist/server/request-meta.js').addRequestMeta!;
      addRequestMeta(request, 'invokePath', '/a');
      return renderedPathOf(request) === '/a' && read('dist/server/lib/router-server.js').includes("'invokePath'");
    },
  },
  {
    shortcut: 'hook',
    assumption: 'its server puts its own address in the environment',
    holds: ({ read }) => read('dist/server/lib/start-server.js').includes('__NEXT_PRIVATE_ORIGIN ='),
  },
  {
    shortcut: 'fast path',
    assumption: "its server's listener can be told from another",
    holds: ({ read }) => read('dist/server/lib/start-server.js').includes(`function ${NEXTS_LISTENER}(`),
  },
  {
    shortcut: 'fast path',
    assumption: 'it keeps the revalidated tags in one table',
    holds({ load }) {
      const name = 'dist/server/lib/incremental-cache/tags-manifest.external.js';
      return TAGS_MODULE.test(`/next/${name}`) && (load(name).tagsManifest as unknown) instanceof Map;
    },
  },
  {
    shortcut: 'fast path',
    assumption: 'its server shows the config that it runs with',
    holds: ({ load }) =>
      load('dist/server/lib/router-utils/router-server-context.js').RouterServerContextSymbol === SERVER_CONTEXTS,
  },
];

export function installedNext(): NextModules {
  const require = createRequire(import.meta.url);
  return {
    load: (name) => require(`next/${name}`) as Record<string, never>,
    read: (name) => readFileSync(require.resolve(`next/${name}`), 'utf8'),
  };
}

/** The shortcuts that must stay off, each of which is said through `warn`. Throws if the library cannot be safe. */
export function probeNext(warn: (line: string) => void, next: NextModules = installedNext()): string[] {
  return PROBES.flatMap(({ shortcut, assumption, holds }) => {
    try {
      if (holds(next)) return [];
    } catch {
      // A module or a function that is gone fails the probe too.
    }
    const found = `this version of Next is not one in which ${assumption}`;
    if (!shortcut)
      throw new Error(
        `next-negotiate cannot keep the app's guards: ${found}. Upgrade next-negotiate, or use the Next that you had.`,
      );
    warn(`next-negotiate: Warning: the ${shortcut} is off, because ${found}. Every page still negotiates.`);
    return shortcut;
  });
}
