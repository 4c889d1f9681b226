import { defineConfig } from '@playwright/test';
import { findChromium } from './e2e/support/browser';

/** Those that install the packed library. */
const APPS = /e2e\/((apps|hosts|package)\/.*|caches\/club)\.spec\.ts$/;
const WORKSHOP = /e2e\/apps\/(unchanged|middleware|guards|load)\.spec\.ts$/;
const ON_REAL_PACKAGES = /e2e\/(frameworks|integrations)\//;

export default defineConfig({
  testDir: 'e2e',
  testMatch: '*.spec.ts',
  globalSetup: './e2e/support/scratch.ts',
  // The files of a project share their builds and ports, so they take turns. Projects share only what `once` makes.
  workers: 2,
  projects: [
    { name: 'apps', testMatch: APPS, testIgnore: WORKSHOP, workers: 1 },
    { name: 'frameworks', testDir: 'e2e/frameworks', workers: 1 },
    { name: 'integrations', testDir: 'e2e/integrations', workers: 1 },
    { name: 'site', testIgnore: [APPS, ON_REAL_PACKAGES], workers: 1 },
    { name: 'workshop', testMatch: WORKSHOP, workers: 1 },
  ],
  timeout: 120_000,
  // The other worker may be building, with both cores.
  expect: { timeout: 30_000, toPass: { timeout: 30_000 } },
  forbidOnly: Boolean(process.env.CI),
  reporter: 'list',
  use: {
    launchOptions: {
      executablePath: findChromium(),
      args: ['--disable-background-networking', '--disable-component-update', '--disable-quic'],
    },
  },
});
