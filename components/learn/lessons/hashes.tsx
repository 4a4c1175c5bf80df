import type { Lesson } from './lesson';

export const hashes: Lesson = {
  slug: 'hashes',
  title: 'What is hashed',
  summary: 'Nearly the whole header, tidied and sorted, and the body almost exactly as it stands.',
  before: (
    <>
      <p>
        Servers refold long lines and add fields of their own, so a hash of the raw header would rarely survive
        delivery. Signer and verifier both rewrite it into a <em>canonical form</em> first, and hash that.
      </p>
      <p>
        In DKIM1 the signer picks which fields to cover. In DKIM2 <strong>every field is covered</strong> except those
        on a fixed list: fields added in transit, such as Received, Return-Path and Authentication-Results; anything
        that starts with <code>X-</code>; and the fields of DKIM1, ARC and DKIM2 itself. Each remaining field is
        unfolded and its name put in lower case. Runs of spaces and tabs shrink to one space, and those around the colon
        and at the end are dropped. Then the fields are sorted by name. Where a name repeats, the lowest field comes
        first.
      </p>
      <p>
        The <strong>body</strong> is hardly rewritten at all. Empty lines at its end are dropped and it is made to end
        in one line break, shown below as <code>\r\n</code>. Every other octet counts.
      </p>
      <p>
        Ann has signed the untidy message below. The <em>claimed</em> hashes are the ones in her Message-Instance, and
        the <em>computed</em> ones follow what you type.
      </p>
    </>
  ),
  experiments: (
    <>
      <li>Change one letter of the Subject, and the header hash changes completely. Put the letter back.</li>
      <li>
        Write <code>SUBJECT</code> in lower case, add spaces between its words, or move From to the top. The hash stays
        the same. Swap the two Comments fields, and it does not.
      </li>
      <li>
        Reset, and add the field <code>X-Spam: no</code>, then <code>Reply-To: eve@spammer.example</code>. Only the
        second one changes the hash.
      </li>
      <li>
        Reset. In the body, delete the empty lines at the end, then one of the two spaces after “is”. Again, only the
        second edit changes the body hash.
      </li>
    </>
  ),
  after: (
    <>
      <p>
        Because the list of exceptions is fixed, nobody can add a Reply-To or a second Subject without breaking the
        hash. The drawback is that an <code>X-</code> field proves nothing: anyone on the path may have written it.
      </p>
      <p>
        Two programs that differ by a single octet of canonical form will reject each other’s mail, and the hashes give
        no clue where. That is why the debugger shows these octets for every hash, and can compare them with yours.
      </p>
    </>
  ),
};
