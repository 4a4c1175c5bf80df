import { DRAFT_IDS } from '../../protocol/dkim2/drafts/ids.ts';

// Wrapped to the column in which the options are described.
const DRAFT_LIST = DRAFT_IDS.join(', ')
  .match(/\S.{0,55}(?:,|$)/g)
  ?.join(`\n${' '.repeat(23)}`);

export const HELP = `Shows which DKIM2 or DKIM1 hash or signature failed, and why.

Usage
  dkim2-debugger [serve] [--port N] [--host H]    the web app (127.0.0.1:3000)
  dkim2-debugger verify [FILE|-]... [--json]      a report; a table for several
  dkim2-debugger revision M [FILE|-]              the octets of revision M
  dkim2-debugger diff [A] [B] [FILE|-] [--raw]    what each hop changed, or A against B
  dkim2-debugger bytes CHECK [FILE|-]             the octets that were hashed for
                                                  m2.header, m2.body, i1.signature,
                                                  dkim1.header or dkim1.body
  dkim2-debugger recover [FILE|-]                 the message with the proven changes
                                                  undone; exits 0 if a verified
                                                  signature covers it
  dkim2-debugger link [FILE|-] [--base URL] [--headers-only] [--case]
                                                  a permalink, or a case file
  dkim2-debugger keygen --domain D --selector S   a key file; prints its DNS record
  dkim2-debugger sign [FILE|-] --domain D --key S=PEM
                                                  the message, with one more hop
  dkim2-debugger serve --smtp-port N              also takes mail, shown at /inbox
  dkim2-debugger conform [options] -- COMMAND...  runs the test pack through a verifier
  dkim2-debugger test-pack DIR                    writes the test pack
  dkim2-debugger --version

FILE is a message, its header alone, a permalink, a case file, or a container
such as an mbox, zip, tar, .emlx, .msg, JSON or an SMTP log. verify also takes
a folder or Maildir. sign takes one whole message.

Options for checking
  --keys FILE          key records that win over DNS: JSON, zone lines, dig
                       output, one bare record or a PEM public key
  --offline            no DNS; a key that was not given is a temporary failure
  --live               ignore the keys and trusted domains of a link or case file
  --now TIME           delivery time, as Unix seconds or an ISO date
                       (default: the top Received field, else the mbox line,
                       else the clock)
  --mail-from PATH     the real MAIL FROM
  --rcpt-to PATH       a real RCPT TO (repeatable)
  --draft ID           ${DRAFT_LIST}
  --trust-null DOMAIN  accept that domain's null recipes (repeatable)
  --message N          take the Nth message of an mbox or an archive
  --attached N         check the Nth attached message
  --strict             the octets are the message: no repair, container or link
  --sent FILE          the sender's copy, to explain a failure against
  --effort N           search N times as long for the cause of a failure
  --format NAME        verify: a table as text, csv or markdown
  --returned           check the message inside a bounce

Options for keygen
  --algorithm NAME     ed25519 (default), rsa, mldsa44 or nistp384
  --bits N             for rsa: 1024, 2048 (default), 3072 or 4096
  --import PEM         use this private key instead of making one
  --out FILE           the private key (default S.D.pem); never overwritten
  --stalwart ID        also write JSON for Stalwart, with the domain's id there
  --stalwart-dkim2     give that JSON a Dkim2 type instead of a Dkim1 type

Options for sign (also --keys and --offline, for checking its output)
  --key S=PEM          a selector and its private key (repeatable)
  --mail-from PATH, --rcpt-to PATH (repeatable), or --next-domain DOMAIN
  --received FILE      the message as it arrived; a recipe restores it
  --preset NAME        edit it first: forward, list, rewrite or gateway, or as a real
                       program does: mailman3, mailman3-munge, mailman3-header,
                       mailman2, sympa, sympa-munge, sympa-mime, mlmmj, postfix,
                       sendmail-7bit, sendmail-8bit, exim, altermime, spamassassin,
                       mime-tools or security-gateway
  --unsigned           make the preset's changes and do not sign; needs no key
  --null-recipe        do not say how the body changed
  --hash NAME          sha256 (default) or sha512 (repeatable)
  --any-key, --any-hash  several are alternatives, and need not all pass
  --flag NAME          such as exploded or feedback (repeatable)
  --nonce TEXT         the n= tag
  --now TIME           the time of signing (default: the clock)
  --break CODE         make the mistake with this diagnosis code, or tamper-body,
                       tamper-subject, tamper-signature, tamper-strip or replay

Options for serve
  --smtp-port N        take mail by SMTP on this port of --host
  --shared-inbox       show every visitor all mail, as on loopback
  --smtp-cert PEM, --smtp-key PEM   offer STARTTLS with this certificate

Options for conform
  --format NAME        text (default), tap or junit
  --only TEXT          run the cases whose name has this text (repeatable)
  --skip TEXT          leave out those cases (repeatable)
  --timeout SECONDS    for each case (default 10)
  --dns-port N         serve the keys on this loopback port (default: a free one)
  --base URL           where the permalinks point
  COMMAND prints pass, fail, permerror, temperror, none or localpass. It may use
  {message} {keys} {now} {mail-from} {rcpt-to} {trust-null} {dns} {dns-port}.

Exit status of verify: 0 for pass and localpass, 1 for any other result,
2 for a wrong call or input that is refused, 141 if the output was closed early.

DKIM2_DNS_SERVERS=127.0.0.1:5353 replaces the system's resolver.
`;
