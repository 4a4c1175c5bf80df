'use client';
import { Hourglass } from 'lucide-react';
import { useSyncExternalStore } from 'react';
import { duration } from '@/lib/base/words';
import { dnsRouteClient } from '@/lib/hosts/worker/dns-route-client';
import { Remark } from './remark';

/** Says that the server is holding DNS look-ups back, for as long as it does. */
export function RateLimitWait() {
  const seconds = useSyncExternalStore(dnsRouteClient.subscribe, dnsRouteClient.pauseSeconds, () => null);
  if (seconds === null) return null;
  return (
    <div role="status" aria-label="Rate limit">
      <Remark Icon={Hourglass}>
        This site limits how fast keys are looked up. Waiting {duration(seconds)} between tries; no result is affected.
      </Remark>
    </div>
  );
}
