import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['lib/**/*.test.ts'],
    testTimeout: 120_000,
    // Nothing listens on the discard port: a test that forgets its own DNS server fails rather than asks the machine's.
    env: { DKIM2_DNS_SERVERS: '127.0.0.1:9' },
  },
});
