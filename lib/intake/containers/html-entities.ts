// The character references that programs write when they escape text for HTML or XML.
import { type Octets, textToOctets } from '../../base/octets.ts';
import { quoted } from '../../base/words.ts';
import { Refused } from '../refusal.ts';
import { replaceEach } from '../replace-each.ts';

// U+00A0 to U+00FF, in order.
const LATIN_1 =
  'nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml';
const OTHER_NAMES =
  'amp lt gt quot apos colon commat euro ndash mdash lsquo rsquo sbquo ldquo rdquo bdquo bull hellip trade OElig oelig Scaron scaron';
const OTHER_CHARACTERS = '&<>"\':@€–—‘’‚“”„•…™ŒœŠš';
const REFERENCE = /&(?:#(\d{1,7})|#x([\da-f]{1,6})|([a-z]\w{1,9}));/gi;

function namedCharacters(): Map<string, string> {
  return new Map([
    ...LATIN_1.split(' ').map((name, index) => [name, String.fromCharCode(0xa0 + index)] as const),
    ...OTHER_NAMES.split(' ').map((name, index) => [name, OTHER_CHARACTERS.charAt(index)] as const),
  ]);
}

function replaceReferences(text: Octets, whenUnknown: (reference: Octets) => Octets): Octets {
  const named = namedCharacters();
  return replaceEach(text, REFERENCE, ([reference, decimal, hex, name]) => {
    const code = Math.min(Number.parseInt(decimal ?? hex ?? '0', decimal ? 10 : 16), 0x10ffff);
    const character = name ? named.get(name) : String.fromCodePoint(code);
    return character ? textToOctets(character) : whenUnknown(reference);
  });
}

/** A name that is not known is refused: left as it is, it would break a hash, and a hop would get the blame. */
export const unescapeHtml = (text: Octets): Octets =>
  replaceReferences(text, (reference) => {
    throw new Refused(
      'damaged-container',
      `This copy is escaped as HTML, and ${quoted(reference)} in it cannot be read. Give the message as plain text.`,
    );
  });

/** For text that is not hashed. A name that is not known stays as it is. */
export const unescapeKnownHtml = (text: Octets): Octets => replaceReferences(text, (reference) => reference);
