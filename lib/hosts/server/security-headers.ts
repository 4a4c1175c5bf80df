// The headers that every response carries. No I/O here, so that any host of the pages can use it.
import { createHash } from 'node:crypto';

/** Only /mailbox may connect to other origins: a mail server over HTTPS, or one on the user's own machine. */
const OTHER_ORIGINS = new Map([['/mailbox', ['https:', 'http://127.0.0.1:*', 'http://localhost:*']]]);

/** Allows the inline scripts of a static page, and no others. */
export function inlineScriptHashes(html: string): string[] {
  const scripts = [...html.matchAll(/<script(?![^>]*\ssrc=)[^>]*>([\s\S]*?)<\/script>/g)];
  const hashes = scripts.map(([, script = '']) => createHash('sha256').update(script).digest('base64'));
  return [...new Set(hashes)].map((hash) => `'sha256-${hash}'`);
}

/** The policy of the page at `path`. `inlineScripts` are the hashes, or the nonce, of the inline scripts that may run. */
export function contentSecurityPolicy(path = '', inlineScripts: readonly string[] = []): string {
  return [
    "default-src 'none'",
    ["script-src 'self'", ...inlineScripts].join(' '),
    "style-src 'self'",
    "img-src 'self'",
    ["connect-src 'self'", ...(OTHER_ORIGINS.get(path) ?? [])].join(' '),
    "worker-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ].join('; ');
}

/** A page replaces the policy given here with its own. */
export const SECURITY_HEADERS = {
  'content-security-policy': contentSecurityPolicy(),
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  'permissions-policy': 'camera=(), microphone=(), geolocation=()',
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
};

/** The request header in which `proxy.ts` passes a page's nonce to the layout. */
export const NONCE_HEADER = 'x-nonce';

/** For files whose name changes with their content. */
export const IMMUTABLE = 'public, max-age=31536000, immutable';
