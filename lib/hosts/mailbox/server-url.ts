import { quoted } from '../../base/words.ts';

// The same two names as in the page's Content-Security-Policy, which has no syntax for [::1].
const isLoopback = ({ hostname }: URL): boolean => hostname === '127.0.0.1' || hostname === 'localhost';

/** Throws unless credentials may be sent to this address. */
export function secureUrl(address: string | URL, base?: string | URL): URL {
  if (!URL.canParse(address, base)) throw new Error(`${quoted(`${address}`)} is not a web address.`);
  const url = new URL(address, base);
  if (url.protocol === 'https:' || (url.protocol === 'http:' && isLoopback(url))) return url;
  throw new Error(
    `${quoted(url.href)} does not use HTTPS. Plain HTTP is allowed only to 127.0.0.1 and localhost, because others could read the token and the mail.`,
  );
}

/** Reads what a user typed for a server: a host name, or a whole URL. */
export function readServer(text: string): URL {
  const typed = text.trim();
  if (typed.includes('@'))
    throw new Error('Give the server alone, such as mail.example.com, without a user name or password.');
  if (typed.includes('://')) return secureUrl(typed);
  if (!URL.canParse(`https://${typed}`)) throw new Error('Give the server’s name, such as mail.example.com.');
  const url = new URL(`https://${typed}`);
  return isLoopback(url) ? new URL(`http://${typed}`) : url;
}
