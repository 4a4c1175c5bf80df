import { type Lesson, Tag } from './lesson';

export const from: Lesson = {
  slug: 'from',
  title: 'Authentic From',
  summary: 'Whoever writes or changes the From address must sign with a domain that matches it.',
  before: (
    <>
      <p>
        A reader sees the From field and never the signatures. In DKIM1 the two need have nothing in common: a spammer
        can put your bank in From and sign, quite validly, as spammer.example. It takes DMARC to compare them.
      </p>
      <p>
        DKIM2 makes the comparison itself. From must hold exactly one address, and the domain of that address must be
        the <Tag name="d" /> of the first signature, or a subdomain of it. A later hop that leaves From alone has
        nothing to prove. A hop that changes From is held to the same rule, with its own domain.
      </p>
      <p>
        The opposite arrangement is common too: mail from author.example that is signed by mail.author.example. That is
        accepted unless the From domain objects, by publishing <code>v=DKIM1; f=strict</code> in a TXT record at{' '}
        <code>_domainkey.author.example</code>. A domain that lends its subdomains to customers would want to.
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
        Reset, and let the list put in <b>its own address</b>, then <b>a bank’s</b>. Ann’s From is still checked, on the
        rebuilt original, and the new one is the list’s to answer for.
      </li>
      <li>
        Write <code>Your bank {'<ann@author.example>'}</code> in From. It passes.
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
        The rule is young. It arrived in draft -07, and the policy record in -09, a draft that we know only from
        implementers’ accounts.
      </p>
    </>
  ),
};
