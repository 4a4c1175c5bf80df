import { headers } from 'next/headers';
import { NONCE_HEADER } from '@/lib/hosts/server/security-headers';

/** A script that runs before React does. A static page allows it by its hash, and a Next host by a nonce. */
export async function InlineScript({ code }: { code: string }) {
  const nonce = process.env.DKIM2_STATIC_EXPORT ? undefined : ((await headers()).get(NONCE_HEADER) ?? undefined);
  return (
    <script nonce={nonce} suppressHydrationWarning>
      {code}
    </script>
  );
}
