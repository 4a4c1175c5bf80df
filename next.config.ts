import type { NextConfig } from 'next';
import { PHASE_DEVELOPMENT_SERVER, PHASE_PRODUCTION_BUILD } from 'next/constants';
import { IMMUTABLE, SECURITY_HEADERS } from './lib/hosts/server/security-headers.ts';
import { buildWorkers } from './scripts/build-workers.ts';

const shared: NextConfig = {
  // Next would otherwise write files of its own into the checkout.
  agentRules: false,
  poweredByHeader: false,
  // `npm test` checks types once, for all the source.
  typescript: { ignoreBuildErrors: true },
  experimental: {
    agentUpgrade: false,
    // Over HTTP/1.1 a browser fetches six files at a time, so fewer and larger files open a link sooner.
    turbopackChunking: {
      minChunkSize: 300_000,
      maxChunkSize: 1_000_000,
      maxMergeChunkSize: 1_000_000,
      requestCost: 1_000_000,
      firstPageLoadPriority: 1,
    },
  },
};

/** Static pages for the package's own server. Without `.ts` among the extensions, Next sees no route and no proxy. */
const staticExport: NextConfig = { output: 'export', pageExtensions: ['tsx'] };

// `proxy.ts` gives each page a Content-Security-Policy of its own in place of this one.
const withHeaders: NextConfig = {
  headers: async () => [
    { source: '/:path*', headers: Object.entries(SECURITY_HEADERS).map(([key, value]) => ({ key, value })) },
    { source: '/workers/:file', headers: [{ key: 'cache-control', value: IMMUTABLE }] },
  ],
};

export default async function config(phase: string): Promise<NextConfig> {
  const isDevelopment = phase === PHASE_DEVELOPMENT_SERVER;
  const isExport = process.env.DKIM2_STATIC_EXPORT === '1';
  const workers = isDevelopment || phase === PHASE_PRODUCTION_BUILD ? await buildWorkers() : {};
  const env = { ...workers, DKIM2_STATIC_EXPORT: isExport ? '1' : '' };
  if (isDevelopment) return { ...shared, env };
  return { ...shared, env, ...(isExport ? staticExport : withHeaders) };
}
