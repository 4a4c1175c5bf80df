export const HELP = `Shows which DKIM2 hash or signature failed, and why.

Usage
  dkim2-debugger [serve] [--port N] [--host H]    the web app (127.0.0.1:3000)
  dkim2-debugger verify [FILE|-]... [--json]      a report; a table for several
  dkim2-debugger revision M [FILE|-]              the octets of revision M
  dkim2-debugger bytes CHECK [FILE|-]             the octets that were hashed for
                                                  m2.header, m2.body, i1.signature,
                                                  dkim1.header or dkim1.body
  dkim2-debugger link [FILE|-] [--base URL] [--headers-only] [--case]
                                                  a permalink, or a case file

FILE is a message, its header alone, an mbox, a case file or a permalink.

Options for checking
  --keys FILE          key records that win over DNS: JSON, zone lines, dig
                       output, one bare record or a PEM public key
  --offline            no DNS; a key that was not given is a temporary failure
  --live               ignore the keys in a link or case file, and ask DNS
  --now TIME           delivery time, as Unix seconds or an ISO date
                       (default: the top Received field, else the clock)
  --mail-from PATH     the real MAIL FROM
  --rcpt-to PATH       a real RCPT TO (repeatable)
  --draft ID           ietf-00 to ietf-09, ietf-11, march-2026, clayton-08,
                       jan-2026 or mail-version
  --trust-null DOMAIN  accept that domain's null recipes (repeatable)
  --message N          take the Nth message of an mbox
  --returned           check the message inside a bounce

Exit status of verify: 0 for pass and localpass, 1 for any other result,
2 for a wrong call or input that is refused.

DKIM2_DNS_SERVERS=127.0.0.1:5353 replaces the system's resolver.
`;
