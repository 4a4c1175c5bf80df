import { expect, test } from 'vitest';
import { contentSecurityPolicy, inlineScriptHashes } from './security-headers.ts';

const connectSources = (path) => /connect-src ([^;]*)/.exec(contentSecurityPolicy(path))[1];

test('only /mailbox may connect to other origins, and by plain HTTP only to loopback', () => {
  expect(connectSources('/mailbox')).toBe("'self' https: http://127.0.0.1:* http://localhost:*");
  for (const path of ['/', '/inbox', '/lab', '/404', '/mailbox.txt']) expect(connectSources(path)).toBe("'self'");
});

test('allows an inline script by its hash', () => {
  // The example of Content Security Policy Level 2.
  const policy = contentSecurityPolicy(
    '/',
    inlineScriptHashes(`<script src="/a.js"></script><script>alert('Hello, world.');</script>`),
  );
  expect(policy).toContain("script-src 'self' 'sha256-qznLcsROx4GACP2dm0UCKCzCG+HiZ1guq6ZZDob/Tng=';");
});
