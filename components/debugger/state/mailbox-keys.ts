// Each message of a mailbox opens in a tab of its own. The mailbox's tab passes the keys given in one on to the next.
import type { Job } from '@/lib/hosts/worker/job';

type Keys = Job['keys'];

export interface MailboxKeys {
  /** Those given so far. */
  keys: Keys;
  /** The name of the channel on which to report changes to them. */
  channel: string;
}

let given: Keys = {};

/** In the mailbox's tab: listens for the keys of a new tab, and returns what that tab starts with. */
export function followMailboxKeys(channel: string): MailboxKeys {
  let ofTab = given;
  new BroadcastChannel(channel).onmessage = ({ data }: MessageEvent<Keys>) => {
    const ofOtherTabs = Object.entries(given).filter(([name]) => !(name in ofTab));
    given = { ...Object.fromEntries(ofOtherTabs), ...data };
    ofTab = data;
  };
  return { keys: given, channel };
}

/** In a message's tab: tells the mailbox all the keys that are pasted here now. */
export function reportMailboxKeys({ keys, channel }: MailboxKeys): void {
  const toMailbox = new BroadcastChannel(channel);
  toMailbox.postMessage(keys);
  toMailbox.close();
}
