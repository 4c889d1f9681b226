import { expect, test } from 'vitest';
import { PLAN_HEADER } from '../../routing/plan.js';
import { rewritesWith, routingOf } from './routes.js';

const has = [{ type: 'header', key: 'Accept', value: '(.*)text/markdown(.*)' }];

test.each([
  [{ source: '/docs/:path*', has, destination: '/raw/:path*' }, true],
  [{ source: '/docs/:path*.mdx', destination: '/raw/:path*' }, true],
  [{ source: '/:path(.*\\.md)', destination: '/raw/:path' }, true],
  [{ source: '/README.md', destination: '/api/readme' }, false],
  [{ source: '/docs/:path*', has, destination: 'https://docs.example/:path*' }, false],
  [{ source: '/old/:path*', destination: '/new/:path*' }, false],
])('the rewrite %j is skipped for pages: %s', async (rule, yields) => {
  const rewrites = await rewritesWith(await rewritesWith([rule], '.'), '.');
  const missing = yields ? [{ type: 'header', key: PLAN_HEADER }] : undefined;
  expect(rewrites.afterFiles).toEqual([{ ...rule, missing }]);
  expect((await routingOf({ rewrites: async () => rewrites })).rewrites.afterFiles).toEqual(yields ? [] : [rule]);
});
