import { afterEach, expect, test, vi } from 'vitest';
import { appAddress, BYPASS_HEADER } from './address.js';

afterEach(() => vi.unstubAllEnvs());

const SITE = 'https://site.test';
const VERCEL = { VERCEL: '1', VERCEL_URL: 'one.site.test', VERCEL_PROJECT_PRODUCTION_URL: 'site.test' };

test.each([
  [
    { NEGOTIATE_APP_URL: 'http://localhost:81/x', ...VERCEL },
    { origin: 'http://localhost:81', local: true },
  ],
  [
    { __NEXT_PRIVATE_ORIGIN: 'http://localhost:82', ...VERCEL },
    { origin: 'http://localhost:82', local: true, direct: true },
  ],
  [
    { ...VERCEL, VERCEL_ENV: 'preview' },
    { origin: 'https://one.site.test', local: false },
  ],
  [
    { ...VERCEL, VERCEL_ENV: 'production' },
    { origin: SITE, local: false },
  ],
  [
    { ...VERCEL, VERCEL_ENV: 'production', VERCEL_AUTOMATION_BYPASS_SECRET: 's' },
    { origin: 'https://one.site.test', local: false, headers: { [BYPASS_HEADER]: 's' } },
  ],
  [
    { ...VERCEL, VERCEL_ENV: 'production', VERCEL_DEPLOYMENT_ID: 'dpl_1' },
    { origin: SITE, local: false, headers: { 'x-deployment-id': 'dpl_1' } },
  ],
  [{ NEGOTIATE_DEPLOYMENT_URL: 'https://two.site.test' }, { origin: 'https://two.site.test', local: false }],
  [{}, { origin: SITE, local: false, mayBeOtherDeployment: true }],
])('with %j the app is at %j', (env, address) => {
  for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
  expect(appAddress(SITE)).toEqual(address);
});

test("a custom server is asked on the connection's own address, and a default siteUrl is never asked", () => {
  expect(appAddress(SITE, { localAddress: '::1', localPort: 83 }).origin).toBe('http://[::1]:83');
  expect(appAddress('http://localhost:3000')).toBeUndefined();
});
