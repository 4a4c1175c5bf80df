// Programs that rebuild a message write Content-Type and Content-Transfer-Encoding in their own spelling.
import { lowerAscii, type Octets } from '../../../base/octets.ts';
import { trim, unfold } from '../../../base/whitespace.ts';
import { type Change, excerpt, type Guess, orUnchanged, type Undo } from '../change.ts';
import { withoutQuotes } from './addresses.ts';

const LONGEST_TYPE = 1000;
const CHARSET = /(;[ \t\r\n]*charset=)("[^"]*"|[^; \t\r\n]+)/i;
/** For each charset label, the labels that it may have replaced, with their costs. */
const EARLIER_CHARSETS: Record<string, Record<string, number>> = {
  'us-ascii': { 'utf-8': 0.5, 'iso-8859-1': 2.5, 'windows-1252': 3.5, 'iso-8859-15': 5, utf8: 6, ascii: 6 },
  'utf-8': { 'us-ascii': 3, 'iso-8859-1': 3.5, 'windows-1252': 4.5, 'iso-8859-15': 6, utf8: 6 },
  'iso-8859-1': { 'us-ascii': 4, 'utf-8': 4, 'windows-1252': 2, 'iso-8859-15': 3, latin1: 7 },
};

interface Spelling {
  cost: number;
  text: Octets;
}

function charsetSpellings(text: Octets): Spelling[] {
  const written = CHARSET.exec(text)?.[2];
  if (!written) return [{ cost: 0, text }];
  const label = withoutQuotes(written);
  const labels = Object.entries({ [lowerAscii(label)]: 0, ...EARLIER_CHARSETS[lowerAscii(label)] });
  const spelt = labels.flatMap(([name, cost]) => {
    const upper = name.toUpperCase();
    const forms = [name, upper, `"${name}"`, `"${upper}"`, `"${name.replace(/^w/, 'W')}"`, name.replace(/^w/, 'W')];
    return forms.map((form, index) => ({
      cost: cost + index * 0.6,
      text: text.replace(CHARSET, (_, lead) => lead + form),
    }));
  });
  const absent = { cost: /^(?:us-ascii|unknown-8bit)$/i.test(label) ? 0.5 : 4, text: text.replace(CHARSET, '') };
  return [{ cost: 0, text }, ...spelt, absent];
}

/** Respellings that combine freely. A negative cost means that the respelt form is the likelier original. */
const RESPELLINGS: { cost: number; respell(text: Octets): Octets }[] = [
  { cost: -1, respell: (text) => text.replace(/(;\s*(?:format|delsp|reply-type|method)=)"([\w-]+)"/gi, '$1$2') },
  { cost: 3, respell: (text) => text.replace(/(;\s*(?:boundary|(?:file)?name|micalg)=)"([\w.+-]+)"/gi, '$1$2') },
  { cost: 3, respell: (text) => text.replace(/(;\s*(?:boundary|(?:file)?name)=)([^"; \t\r\n]+)/gi, '$1"$2"') },
  { cost: 2, respell: (text) => text.replace(/;[ \t\r\n]+/g, ';') },
  { cost: 3, respell: (text) => text.replace(/;[ \t\r\n]+/, ';') },
  { cost: 2, respell: (text) => text.replace(/;(?=[a-z])/gi, '; ') },
  // The first parameter moves to the end.
  { cost: 3, respell: (text) => text.replace(/(;[^;]+)((?:;[^;]+)+)$/, '$2$1') },
  { cost: 3, respell: (text) => text.replace(/delsp=("?)yes/, 'DelSp=$1Yes') },
  { cost: 6, respell: (text) => text.replace(/^[^;]+/, (type) => type.toUpperCase()) },
  { cost: 6, respell: (text) => (text.endsWith(';') ? text.slice(0, -1) : `${text};`) },
];

/** The later value is not quoted: it may be only a step, if undoing the body has changed it already. */
function respelt(name: string, earlier: Octets): Change {
  const sentence = `${name} was rewritten from ${excerpt(trim(unfold(earlier)), 70)}`;
  return { code: 'header-mime-rewritten', sentence, field: name };
}

/**
 * Guesses other spellings of a type. `cost` is the base cost, which rises unless the charset is quoted as libraries do.
 */
export function respellType(name: string, cost: number): Undo {
  return (text) => {
    if (text.length > LONGEST_TYPE) return orUnchanged(text, []);
    let spellings = charsetSpellings(text);
    for (const { cost: extra, respell } of RESPELLINGS) {
      const changed = spellings.map((spelling) => ({ cost: spelling.cost + extra, text: respell(spelling.text) }));
      spellings = [
        ...spellings,
        ...changed.filter((next, index) => next.cost < 8 && next.text !== spellings[index]?.text),
      ];
    }
    const base = /charset="/i.test(text) ? cost : cost + 3;
    return orUnchanged(
      text,
      spellings.map((spelling) => ({
        cost: Math.max(0.25, base + spelling.cost),
        text: spelling.text,
        change: respelt(name, spelling.text),
      })),
    );
  };
}

const UNENCODED = ['8bit', '7bit', 'binary'];
const ENCODED = ['quoted-printable', 'base64'];

/**
 * Guesses other values of Content-Transfer-Encoding. If `content` is `reencoded`, the present label is itself a guess,
 * so another spelling is not reported as a change. If it is `unknown`, the body may have had any encoding.
 */
export function relabelEncoding(name: string, cost: number, content: 'same' | 'reencoded' | 'unknown'): Undo {
  return (text) => {
    const label = lowerAscii(trim(text));
    const lead = /^[ \t]*/.exec(text)?.[0] ?? '';
    const isAlike = (other: string) => other === label || (UNENCODED.includes(other) && UNENCODED.includes(label));
    const unlikeCost = content === 'unknown' ? 1 : 8;
    const guesses = [...UNENCODED, ...ENCODED].flatMap((other) => {
      const labelCost = (isAlike(other) ? 0 : unlikeCost) + (other === 'binary' ? 3 : 0);
      const titled = other.replace(/(?<![a-z])[a-z]/g, (letter) => letter.toUpperCase());
      return [other, other.toUpperCase(), titled].map((form, index): Guess => {
        const earlier = lead + form;
        const change = content === 'reencoded' ? null : respelt(name, earlier);
        // A label in capitals is the mark of a library that rewrote it.
        const base = /[A-Z]/.test(text) && !index ? 0.25 : cost;
        return { cost: base + labelCost + (index ? 2 + index : 0), text: earlier, change };
      });
    });
    return orUnchanged(text, guesses);
  };
}
