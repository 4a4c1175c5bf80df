import type { Lesson } from './lesson';

export const why: Lesson = {
  slug: 'why',
  title: 'Why DKIM2',
  summary: 'DKIM1 fails honest mail that a list has changed, and passes mail that a spammer has replayed.',
  before: (
    <>
      <p>
        DKIM as you know it, which we call DKIM1 here, lets a domain sign the body of a message and some of its header
        fields. A receiver fetches the public key from DNS and learns that those parts are as the domain sent them. That
        works well for mail that goes straight from sender to reader, and badly in two other cases.
      </p>
      <p>
        The first is the <strong>mailing list</strong>. A list tags the Subject and adds a footer, and the author’s
        signature breaks. The receiver cannot tell a harmless footer from a forged message, since all it sees is a hash
        that does not match. If the author’s domain has a strict DMARC policy the mail is refused, which is why so many
        lists now put their own address in From.
      </p>
      <p>
        The second is <strong>replay</strong>. Mail is delivered to the address in the SMTP envelope, the RCPT TO,
        whatever the To field says. DKIM1 does not sign the envelope. So a spammer can get one message signed by a
        respected domain and send that copy to a million people. Every copy verifies, and the signer’s reputation
        suffers.
      </p>
      <p>
        In the figure, Ann’s server signs one message with both DKIM1 and its successor, DKIM2. Bo is the recipient.
      </p>
    </>
  ),
  experiments: (
    <>
      <li>
        Send the message <b>through a list</b>. It is honest mail, yet DKIM1 fails it. DKIM2 passes it, and shows
        exactly what the list did.
      </li>
      <li>
        Have it <b>replayed to a stranger</b>. Now DKIM1 passes what it should not, and DKIM2 notices that the recipient
        is not the one Ann signed for.
      </li>
    </>
  ),
  after: (
    <>
      <p>
        DKIM2 mends both faults with one idea: each system that passes the message on, each <em>hop</em>, signs for its
        own part of the journey. It records whom it is sending to, which exposes a replay. If it changes the message, it
        also records how to undo the change, so the receiver can work back to the original and check the author’s
        signature on that.
      </p>
      <p>
        A pass tells you who handled the message and what each of them changed. It does not tell you that the changes
        were harmless, or that the mail is wanted. Those remain the receiver’s decisions, but now there is a domain to
        hold responsible for each.
      </p>
    </>
  ),
};
