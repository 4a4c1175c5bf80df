import { type Lesson, Tag } from './lesson';

export const bounces: Lesson = {
  slug: 'bounces',
  title: 'Bounces',
  summary: 'A bounce goes back along the signed path, and its receiver can check that it is real.',
  before: (
    <>
      <p>
        A bounce goes to the envelope sender, which anyone can forge. So a server that accepts a message, and later
        cannot deliver it, may send the bounce to someone who never wrote. And whoever receives a bounce can hardly tell
        whether it is real.
      </p>
      <p>
        DKIM2 helps at both ends. The last signature’s <Tag name="mf" /> is an address that its signer has vouched for,
        so a bounce sent there reaches a system that really handled the message. That is the{' '}
        <strong>previous hop</strong>, which need not be the author. When Bo’s mailbox is full, the bounce goes to the
        list, not to Ann.
      </p>
      <p>
        The bounce is a new message with a chain of its own, signed with the empty sender <code>{'<>'}</code>. Inside it
        is the returned message, or just its header, with the DKIM2 fields intact. So the list can ask three things.
        Does the bounce verify? Does the returned message verify? And was the bounce signed by a domain that the message
        was sent to?
      </p>
    </>
  ),
  experiments: (
    <>
      <li>
        Have <b>a spammer</b> sign the bounce. Both chains verify, but the origin check fails: the list never sent this
        message there.
      </li>
      <li>
        Reset, and <b>forge the Subject</b> of the returned message. The bounce is properly signed, but what it returns
        is not what the list sent.
      </li>
      <li>
        Return only <b>its header</b>. The body hashes cannot be checked, but the signatures and header hashes can, so a
        forged Subject is still detected.
      </li>
      <li>
        Reset, and send the bounce to <b>Ann</b>. It has skipped a hop, and the destination check says so.
      </li>
    </>
  ),
  after: (
    <>
      <p>
        A forwarder that receives a bounce can report it in turn to the hop before, in a new bounce of its own. In this
        way the report travels back one hop at a time, and each hop signs it.
      </p>
      <p>
        In the debugger, the large verdict is about the bounce’s own chain. What it returns, and whether the two belong
        together, are reported just below, with a link that opens the returned message.
      </p>
    </>
  ),
};
