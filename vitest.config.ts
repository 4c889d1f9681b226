import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: {
    alias: {
      'next-negotiate/generated/manifest': '/lib/next/testing/manifest.ts',
      'next-negotiate/generated/modules': '/lib/next/testing/modules.ts',
    },
  },
  // Vite leaves out .cts by default.
  oxc: { include: /\.[cm]?tsx?$/ },
  test: {
    include: ['lib/**/*.test.{ts,tsx}', 'app/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: '100%',
  },
});
