// On a Next host, gives each page its Content-Security-Policy. The package's own server does not use this file.
import { type NextRequest, NextResponse } from 'next/server';
import { contentSecurityPolicy, NONCE_HEADER } from './lib/hosts/server/security-headers.ts';

export function proxy(request: NextRequest): NextResponse {
  // The development server needs `eval` and inline styles.
  if (process.env.NODE_ENV === 'development') return NextResponse.next();
  const nonce = btoa(crypto.randomUUID());
  const policy = contentSecurityPolicy(request.nextUrl.pathname, [`'nonce-${nonce}'`]);
  // Next reads the nonce from the request's policy, and puts it on its own inline scripts.
  const headers = new Headers(request.headers);
  headers.set('content-security-policy', policy);
  headers.set(NONCE_HEADER, nonce);
  return NextResponse.next({ request: { headers }, headers: { 'content-security-policy': policy } });
}

export const config = { matcher: '/((?!api/|_next/|workers/|examples/|icon.svg|service-worker.js).*)' };
