// The DNS route on a Next host. The package's own server serves the same `dnsRoute`.
import { dnsRoute, settingsFromEnvironment } from '@/lib/hosts/server/dns-route';
import { watchPeers } from '@/lib/hosts/server/peer-address';

const lookUp = dnsRoute(settingsFromEnvironment());
const peerOf = watchPeers();

export async function GET({ url, headers }: Request): Promise<Response> {
  const { body, ...init } = await lookUp(new URL(url).searchParams, peerOf(headers), headers.get('x-forwarded-for'));
  return new Response(body, init);
}
