import type { NextConfig } from 'next';
import { PHASE_DEVELOPMENT_SERVER } from 'next/constants';

// Next would otherwise write files of its own into the checkout.
const quiet: NextConfig = { agentRules: false, experimental: { agentUpgrade: false } };

// A build is static pages, served with the DNS route by `lib/server`, so that the package needs no Next at run time.
// Only `next dev` sees `app/api/dns/route.ts`, which is the same route.
export default function config(phase: string): NextConfig {
  if (phase === PHASE_DEVELOPMENT_SERVER) return quiet;
  return {
    ...quiet,
    output: 'export',
    pageExtensions: ['tsx'],
    // `npm test` checks types once, for all the source.
    typescript: { ignoreBuildErrors: true },
  };
}
