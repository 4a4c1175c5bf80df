import { headers } from 'next/headers';
import { NONCE_HEADER } from '@/lib/hosts/server/security-headers';

/** A script that runs before React does. A static page allows it by its hash, and a Next host by a nonce. */
export async function InlineScript({ code, isModule = false }: { code: string; isModule?: boolean }) {
  const nonce = process.env.DKIM2_STATIC_EXPORT ? undefined : ((await headers()).get(NONCE_HEADER) ?? undefined);
  // An async module does not wait for the style sheet, as a plain script does.
  return (
    <script nonce={nonce} suppressHydrationWarning {...(isModule && { type: 'module', async: true })}>
      {code}
    </script>
  );
}
