import { type Lesson, Tag } from './lesson';

export const custody: Lesson = {
  slug: 'custody',
  title: 'Chain of custody',
  summary: 'Each hop signs for where the message goes next, so a copy that is sent anywhere else fails.',
  before: (
    <>
      <p>
        Every signature records the envelope that its hop used: the sender in <Tag name="mf" /> and the recipients in{' '}
        <Tag name="rt" />. A verifier joins these records into a chain with three rules. In the first two, “within” a
        domain means that domain or any subdomain of it.
      </p>
      <ol>
        <li>A hop’s sender must be within the domain that signs for the hop.</li>
        <li>
          A hop’s sender must also be within a domain that the previous hop sent to. Ann sent to list.example, so only
          list.example may send the message on.
        </li>
        <li>The envelope that the message really arrives in must match the last signature.</li>
      </ol>
      <p>
        An outsider who replays a message to new recipients has to break one of them. If they send the message
        unchanged, its last signature names the wrong recipient. If they add their own signature, the previous hop never
        sent to their domain.
      </p>
    </>
  ),
  experiments: (
    <>
      <li>
        Choose <b>Replayed</b>, or type any other recipient. Every hash and signature still passes. Only the third rule
        catches it.
      </li>
      <li>
        Choose <b>Replayed and signed</b>. The envelope now matches the last signature, but the second rule fails.
      </li>
      <li>
        Choose <b>Forwarded</b>. This also adds a hop and a new recipient, and it passes, because the list did send to
        reader.example.
      </li>
      <li>
        Let the message arrive more than two weeks late. Signatures expire after 14 days, so a late copy fails even for
        the right recipient.
      </li>
    </>
  ),
  after: (
    <>
      <p>
        A provider may receive mail under one domain and send it on under another. To link the two, it adds an extra
        signature without an envelope. That signature’s <Tag name="nd" /> names the domain that must sign next.{' '}
        <b>Handed over</b> shows this.{' '}
      </p>
      <p>
        A real recipient can still pass a message on to anyone, but must sign to do it, and so puts its own reputation
        at stake. So a copy sent to someone new either fails, or names the domain that sent it.
      </p>
      <p>
        The real envelope is not part of the message, so a saved file does not have it. Unless you give the debugger the
        envelope, it marks the third rule as not checked, and cannot detect a replay.
      </p>
    </>
  ),
};
