import { defineConfig } from 'vitest/config';

export default defineConfig({
  resolve: { alias: { '@': import.meta.dirname } },
  test: {
    include: ['{lib,components}/**/*.test.ts'],
    testTimeout: 120_000,
    // The default leaves one core free, and so would use only one of two.
    maxWorkers: '100%',
    // Nothing listens on the discard port: a test that forgets its own DNS server fails rather than asks the machine's.
    env: { DKIM2_DNS_SERVERS: '127.0.0.1:9' },
  },
});
