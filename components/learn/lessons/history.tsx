import type { Lesson } from './lesson';

export const history: Lesson = {
  slug: 'history',
  title: 'How the format has changed',
  summary: 'DKIM2 is still a draft, and the same message can pass under one version and fail under the next.',
  before: (
    <>
      <p>
        The idea has stayed the same since late 2025, but the syntax has changed several times. The first experiments
        had a field called Mail-Version and much of DKIM1’s syntax. By March 2026 most values were JSON wrapped in
        base64. Later that month the IETF working group’s draft -00 settled on the tags you have seen in this course,
        and the drafts since then have changed the rules but kept the tags.
      </p>
      <p>
        Changed rules are harder to spot than a new syntax, because{' '}
        <strong>no field says which draft it follows</strong>. When a draft adds one name to the list of unhashed
        fields, a signer and a verifier on either side of that change compute different hashes for any message with such
        a field. Each program follows its own draft correctly, and the verifier reports only a mismatch.
      </p>
    </>
  ),
  experiments: (
    <>
      <li>
        Look down the results for the <b>automatic message</b>. It passes only under the three drafts that leave
        Auto-Submitted out of the hash. Choose a draft to see its verdict.
      </li>
      <li>
        The message <b>signed by a subdomain</b> passes until -07 starts checking From, and passes again from -09, which
        lets a subdomain sign.
      </li>
      <li>
        Choose <b>an older format</b>, and compare its signature field with today’s.
      </li>
    </>
  ),
  after: (
    <>
      <p>
        The debugger recognises the wire format, gives the verdict of that format’s newest draft, and tells you when
        another draft would disagree. It never picks an older draft to make a message pass. When two implementations
        reject each other’s mail, first check whether they follow the same draft.
      </p>
      <p>
        We know some drafts better than others. We did not have the text of -09, and rely on what implementers have
        reported about it. For -11 we had only part of one implementation’s release notes. We know nothing of -10, so a
        change listed under -11 may have been made in -10. The encodings for P-384 are unconfirmed. Some earlier drafts
        are known only from later change logs, and the oldest formats largely from sample mail and code. Where the
        debugger and a draft’s text disagree, believe the text.
      </p>
    </>
  ),
};
