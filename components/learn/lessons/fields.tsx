import { type Lesson, Tag } from './lesson';

export const fields: Lesson = {
  slug: 'fields',
  title: 'The two header fields',
  summary: 'Message-Instance describes a version of the message, and DKIM2-Signature describes a hop.',
  before: (
    <>
      <p>
        DKIM1 puts everything into one header field. DKIM2 uses two. A message can be passed on without being changed,
        so versions and hops need counting separately.
      </p>
      <p>
        A <strong>Message-Instance</strong> describes one version of the content, which we call a <em>revision</em>. Its{' '}
        <Tag of="instance" name="m" /> numbers the revision, starting from 1, and its <Tag of="instance" name="h" />{' '}
        holds a hash of the header and a hash of the body. A hop that changes the message adds a new instance, with a{' '}
        <em>recipe</em> in <Tag of="instance" name="r" /> that leads back to the revision before.
      </p>
      <p>
        A <strong>DKIM2-Signature</strong> describes one hop. Its <Tag name="i" /> numbers the hop, <Tag name="d" />{' '}
        names the domain that is responsible for it, and <Tag name="m" /> says which revision it sent. The envelope goes
        in <Tag name="mf" /> and <Tag name="rt" />, for MAIL FROM and RCPT TO, and the signature itself in{' '}
        <Tag name="s" />.
      </p>
      <p>In the figure, Ann writes to a list, the list sends to Bo, and Bo’s provider forwards to his home address.</p>
    </>
  ),
  experiments: (
    <>
      <li>
        Read <b>Signature i=2</b>, and point at a tag to find it in the raw field. The addresses look secret, but they
        are only base64.
      </li>
      <li>
        Follow the message on to <b>Bo’s forwarder</b>. It changes nothing, so there are three signatures but still two
        instances.
      </li>
      <li>Stop the list from editing. Instance m=2 disappears, and every hop signs m=1.</li>
    </>
  ),
  after: (
    <>
      <p>
        Both fields are lists of <code>name=value</code> tags with semicolons between them, as in DKIM1. A verifier
        skips a tag it does not know, though the tag is still signed. Both series of numbers must run from 1 without a
        gap, so nobody can quietly drop a hop from the middle.
      </p>
      <p>
        Nothing new is needed in DNS. The key is a TXT record at <code>selector._domainkey.domain</code>, the same
        record that DKIM1 uses, and a message can carry both kinds of signature at once.
      </p>
    </>
  ),
};
