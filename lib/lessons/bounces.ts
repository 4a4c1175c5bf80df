import { bytesToOctets, octetsToText } from '../base/octets.ts';
import { editField } from '../lab/edit.ts';
import { ANN, authorHop, BO, listHop, planHop, sending, TEAM_BOUNCES } from '../lab/plan-hop.ts';
import { headerToBytes, parseMessage } from '../mail/message.ts';
import { compose, DELIVERED_AT, deliver, type LessonMessage } from './delivery.ts';

export interface BouncesSettings {
  signer: 'reader.example' | 'spammer.example';
  to: 'list' | 'author';
  returns: 'message' | 'headers';
  /** The returned message is not the one that was sent. */
  altered: boolean;
}

const BOUNDARY = 'bounce';

/** RFC 3464: words for people, a status for programs, and what could not be delivered. */
function writeBounce({ signer, returns }: BouncesSettings, recipient: string, returned: Uint8Array): Uint8Array {
  const isWhole = returns === 'message';
  const content = isWhole ? returned : headerToBytes(parseMessage(returned).fields);
  const header = `From: postmaster@${signer}
To: ${recipient}
Subject: Your message was not delivered
MIME-Version: 1.0
Content-Type: multipart/report; report-type=delivery-status; boundary=${BOUNDARY}`;
  const parts = Object.entries({
    'text/plain': `The mailbox of ${BO} is full.`,
    'message/delivery-status': `Reporting-MTA: dns; ${signer}\n\nFinal-Recipient: rfc822; ${BO}\nAction: failed\nStatus: 5.2.2`,
    [isWhole ? 'message/rfc822' : 'text/rfc822-headers']: octetsToText(bytesToOctets(content)),
  }).map(([type, text]) => `--${BOUNDARY}\nContent-Type: ${type}\n\n${text}\n`);
  return compose(header, `${parts.join('')}--${BOUNDARY}--\n`);
}

export async function buildBouncesMessage(settings: BouncesSettings): Promise<LessonMessage> {
  const tamper = settings.altered ? editField('subject', () => ' You have won a prize') : undefined;
  const sent = await deliver([authorHop(), listHop({ tamper })]);
  const recipient = settings.to === 'list' ? TEAM_BOUNCES : ANN;
  const hop = planHop(settings.signer, sending('<>', recipient), { time: DELIVERED_AT - 60 });
  const bounce = await deliver([hop], writeBounce(settings, recipient, sent.message));
  return { ...bounce, keys: { ...sent.keys, ...bounce.keys } };
}
