import { defineConfig } from 'vitest/config';

// For `npm run mutate`: the quick tests beside the mutated code. Those that run a whole analysis are left out.
export default defineConfig({
  test: {
    include: [
      'lib/{crypto,keys,dkim1}/*.test.ts',
      'lib/dkim2/{checks,recipe}/*.test.ts',
      'lib/dkim2/{result,revisions,signing-input,header-form}.test.ts',
    ],
    exclude: ['**/{interop,model,round-trip}.test.ts'],
    isolate: false,
  },
});
