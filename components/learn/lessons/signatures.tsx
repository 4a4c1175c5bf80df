import { type Lesson, Tag } from './lesson';

export const signatures: Lesson = {
  slug: 'signatures',
  title: 'What is signed',
  summary: 'A signature covers only DKIM2’s own fields, which hold the hashes of the content.',
  before: (
    <>
      <p>
        A DKIM2 signature does not sign the Subject, the From or the body. It signs the Message-Instance fields, which
        hold the hashes of all those, and the signatures that came before it. So there are two separate questions: does
        the content match its hashes, and are the hashes the ones that were signed?
      </p>
      <p>
        The text that a hop signs is its <em>signing input</em>. First come the instances, from m=1 up to the one it is
        sending. Then come the earlier signatures, from i=1. Last is the hop’s own new field, with the signature value
        in <Tag name="s" /> left empty, since that does not exist yet. Names are put in lower case and{' '}
        <strong>all</strong> white space is deleted. (The header hash only shrinks white space.) Each field ends in a
        line break.
      </p>
    </>
  ),
  experiments: (
    <>
      <li>
        Switch the signing input between <b>i=1</b> and <b>i=2</b>. The list signs Ann’s whole signature, value
        included. The list’s own signature value is left empty.
      </li>
      <li>
        <b>Add a line</b>. A body hash fails, while both signatures still pass: the signing input has not changed.
      </li>
      <li>
        <b>Mend the hash</b> as well. Now every hash passes and the list’s signature fails. Nobody can satisfy both
        checks without the list’s private key.
      </li>
      <li>
        <b>Alter Ann’s timestamp</b>, and both signatures fail, because hers is part of what the list signed.{' '}
        <b>Refolding</b> harms neither.
      </li>
    </>
  ),
  after: (
    <>
      <p>
        Having two separate checks is useful when something breaks. Good signatures with a bad hash mean that the
        content changed, or that two programs hash it differently. Good hashes with a bad signature point to the DKIM2
        fields, the key or the signer’s code. It also means that signatures can be checked from a header alone.
      </p>
      <p>
        This figure uses Ed25519, which signs the SHA-256 digest shown above. The other algorithms are RSA, the
        post-quantum ML-DSA-44 and, newest, ECDSA with P-384, for which we could not confirm how keys and signatures are
        encoded. One <Tag name="s" /> may hold several signatures: a comma between them means that all must pass, and{' '}
        <code>|</code> offers alternatives.
      </p>
    </>
  ),
};
