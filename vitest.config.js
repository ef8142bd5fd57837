import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{core,electron,renderer,bench}/**/*.test.ts'],
    setupFiles: ['core/testing/setup.ts'],
    // By default one core is left free, which on two is half of them.
    maxWorkers: '100%',
    isolate: false,
    testTimeout: 120_000,
  },
});
