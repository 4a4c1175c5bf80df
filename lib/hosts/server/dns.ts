import type { Reply } from 'dns-packet';
import { errorText } from '../../base/words.ts';
import { type KeyAnswer, type KeySource, normalizeName } from '../../protocol/keys/source.ts';
import { askForTxt } from './dns-query.ts';
import { type DnsServer, readServers } from './dns-servers.ts';

const TRY_MILLISECONDS = 1500;
const DEADLINE_MILLISECONDS = 5000;
const MOST_ALIASES = 8;

const TIMED_OUT = 'the DNS server did not answer in time';
const ALIAS_LOOP = `its CNAMEs loop, or are more than ${MOST_ALIASES} deep`;

/** Why a reply says nothing about the name; null when it does. */
function whyUseless({ rcode, answers, authorities, flag_aa, flag_ra }: Reply): string | null {
  if (rcode === 'NXDOMAIN') return null;
  if (rcode === 'REFUSED') return 'the DNS server refused the question';
  if (rcode !== 'NOERROR') return `the DNS server reported a failure (${rcode})`;
  // RFC 2308 §2.2: "no such record" comes with an SOA or with no NS. A referral has NS records alone.
  if (answers.length || flag_aa || authorities.some(({ type }) => type === 'SOA')) return null;
  if (flag_ra && !authorities.some(({ type }) => type === 'NS')) return null;
  return 'the DNS server does not know, and refers to other servers';
}

function whyUnanswered(error: unknown): string {
  const { code } = error as NodeJS.ErrnoException;
  if (code === 'ABORT_ERR') return TIMED_OUT;
  if (code === 'ECONNREFUSED') return 'the DNS server could not be reached';
  return `the look-up failed (${code ?? errorText(error)})`;
}

/** The first useful reply, or why there is none. Servers are asked in turn, and silent ones again until the deadline. */
async function askInTurn(servers: readonly DnsServer[], name: string, deadline: number): Promise<Reply | string> {
  const queue = [...servers];
  let failure = servers.length ? TIMED_OUT : 'the system names no DNS server';
  for (let server = queue.shift(); server && Date.now() < deadline; server = queue.shift()) {
    const timeout = Math.max(0, Math.min(TRY_MILLISECONDS, deadline - Date.now()));
    try {
      const reply = await askForTxt(server, name, AbortSignal.timeout(timeout));
      const useless = whyUseless(reply);
      if (!useless) return reply;
      failure = useless;
    } catch (error) {
      failure = whyUnanswered(error);
      if (failure === TIMED_OUT) queue.push(server);
    }
  }
  return failure;
}

const recordsAt = ({ answers }: Reply, name: string) => answers.filter((record) => normalizeName(record.name) === name);

const txtIn = (records: Reply['answers']): string[] =>
  records.flatMap((record) => (record.type === 'TXT' ? Buffer.concat(record.data).toString('latin1') : []));

/** A recursive server follows a CNAME for us. An authoritative one, as at a hackathon table, may not. */
async function lookUp(servers: readonly DnsServer[], name: string, deadline: number): Promise<KeyAnswer> {
  let current = normalizeName(name);
  let reply = await askInTurn(servers, current, deadline);
  for (let aliases = 0; aliases <= MOST_ALIASES; aliases++) {
    if (typeof reply === 'string') return { error: reply };
    const found = recordsAt(reply, current);
    const alias = found.find((record) => record.type === 'CNAME');
    if (!alias) {
      const records = txtIn(found);
      return records.length || !aliases ? { records } : { records, alias: current };
    }
    current = normalizeName(alias.data);
    // After a CNAME, "no such name" is about its target.
    const settled = reply.rcode === 'NXDOMAIN' || recordsAt(reply, current).length > 0;
    if (!settled) reply = await askInTurn(servers, current, deadline);
  }
  return { error: ALIAS_LOOP };
}

/** TXT look-ups at `setting`, a comma-separated list of `address:port`, or else at the system's servers. */
export function dnsSource(setting = process.env.DKIM2_DNS_SERVERS, milliseconds = DEADLINE_MILLISECONDS): KeySource {
  const servers = readServers(setting);
  return (name) => lookUp(servers, name, Date.now() + milliseconds);
}
