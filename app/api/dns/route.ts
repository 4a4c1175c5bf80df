import { dnsRoute, settingsFromEnvironment } from '@/lib/server/dns-route';

const lookUp = dnsRoute(settingsFromEnvironment());

export async function GET(request: Request): Promise<Response> {
  const { body, ...init } = await lookUp(new URL(request.url).searchParams, 'development', null);
  return new Response(body, init);
}
