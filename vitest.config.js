import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{core,electron,renderer,bench}/**/*.test.ts'],
    setupFiles: ['core/testing/setup.ts'],
    testTimeout: 120_000,
  },
});
