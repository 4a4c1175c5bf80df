import { defineConfig } from 'vitest/config';

// For `npm run mutate`: only the tests that stand beside the mutated code.
export default defineConfig({
  test: {
    include: ['lib/{crypto,keys,dkim1,dkim2}/**/*.test.ts'],
    isolate: false,
  },
});
