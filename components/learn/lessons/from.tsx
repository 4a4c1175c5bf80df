import { type Lesson, Tag } from './lesson';

export const from: Lesson = {
  slug: 'from',
  title: 'Authentic From',
  summary: 'Whoever writes or changes the From address must sign with a domain that matches it.',
  before: (
    <>
      <p>
        A reader sees the From field and never the signatures. In DKIM1, From and the signing domain can be unrelated: a
        spammer can put your bank in From and sign, quite validly, as spammer.example. Only DMARC compares them.
      </p>
      <p>
        DKIM2 makes the comparison itself. From must hold exactly one address, and the domain of that address must be
        the <Tag name="d" /> of the first signature, or a subdomain of it. A later hop that leaves From alone is not
        checked. If a hop changes From, the new address must match that hop’s domain in the same way.
      </p>
      <p>
        The opposite arrangement is common too: mail from author.example that is signed by mail.author.example. That is
        accepted unless the From domain objects, by publishing <code>v=DKIM1; f=strict</code> in a TXT record at{' '}
        <code>_domainkey.author.example</code>. A domain that gives subdomains to its customers should publish this
        record.
      </p>
    </>
  ),
  experiments: (
    <>
      <li>
        Change the signing domain to <code>spammer.example</code>. The signature is sound, but the From is not
        authentic.
      </li>
      <li>
        Sign as <code>mail.author.example</code>, which passes. Then publish <b>f=strict</b>.
      </li>
      <li>
        Reset, and let the list put in <b>its own address</b>, then <b>a bank’s</b>. Ann’s From is still checked on the
        rebuilt original. The new From is checked against the list’s domain, so the bank’s address fails.
      </li>
      <li>
        Reset, and write <code>Your bank {'<ann@author.example>'}</code> in From. It passes.
      </li>
    </>
  ),
  after: (
    <>
      <p>
        The rule has limits. Only the domain is checked: not the display name, not the part before the @, and not
        whether the domain merely resembles a famous one. Nor does a DKIM2 pass yet count towards DMARC, so senders
        still need DKIM1 or SPF for that.
      </p>
      <p>
        The rule was added in draft -07. The policy record was added in -09, which we know only from what implementers
        have reported.
      </p>
    </>
  ),
};
