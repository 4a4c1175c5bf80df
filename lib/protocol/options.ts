import type { Envelope } from '../mail/envelope.ts';
import type { DraftId } from './dkim2/drafts/ids.ts';

/** The circumstances of delivery, and what the receiver chooses. All are optional. */
export interface AnalyzeOptions extends Envelope {
  /** The delivery time in Unix seconds. Default: the date of the top Received field, else `clock`. */
  now?: number | undefined;
  /** The present time in Unix seconds. Default: the system's. */
  clock?: number | undefined;
  /** Default: the newest draft of the wire family that the message is in. */
  draft?: DraftId | undefined;
  /** Domains whose null recipes are accepted, for `localpass`. */
  trustNull?: readonly string[] | undefined;
  /** Which message of an mbox or an archive to read, from 0. */
  messageIndex?: number | undefined;
  /** Report on the message that a bounce returns, not on the bounce. */
  returned?: boolean | undefined;
  /** Report on the attached message with this number, from 1. */
  attached?: number | undefined;
  /** Ignore the keys and the trusted domains that a link or case file brings. */
  live?: boolean | undefined;
  /** The octets are the message: nothing is repaired or unpacked, and no link or case file is opened. */
  strict?: boolean | undefined;
  /** The sender's copy of the message, to explain a failure against. */
  sent?: Uint8Array | undefined;
  /** Multiplies the work that the search for a failure's cause may do. Default: 1. */
  effort?: number | undefined;
}
