// How to make each mistake of the catalogue. The signer's mistakes use the diagnoses' own axes.

import { bytesToHex } from '@noble/hashes/utils.js';
import { bytesToText, type Octets, octetsToBytes, textToBytes, textToOctets } from '../base/octets.ts';
import type { MistakeCode } from '../causes/catalogue/catalogue.ts';
import { usualChoice } from '../causes/forms/axes.ts';
import { bodyAxes, bodySteps, writeBody } from '../causes/forms/body.ts';
import { HEADER_AXES, headerSteps, writeHeader } from '../causes/forms/header.ts';
import { operandAxis } from '../causes/forms/operand.ts';
import { signingAxes, signingSteps, stepsToForm } from '../causes/forms/signing-input.ts';
import { ALGORITHMS, type AlgorithmName, prepare } from '../protocol/crypto/algorithms.ts';
import { wrapSpki } from '../protocol/crypto/der.ts';
import { DRAFTS } from '../protocol/dkim2/drafts/index.ts';
import { STANDARD_HEADER_FORM } from '../protocol/dkim2/header-form.ts';
import type { Quirks } from '../protocol/dkim2/sign.ts';
import { STANDARD_SIGNING_FORM } from '../protocol/dkim2/signing-input.ts';
import { type SigningKey, writeKeyRecord } from '../protocol/keys/signing-key.ts';
import { addFields, appendLines, type Edit, editBody, editField, inSequence, tagSubject } from './edit.ts';
import { countFromTop, rewriteRanges, rewriteSteps, toRetiredStep, withNameInLiterals } from './faulty-recipes.ts';
import { encodeQuotedPrintable } from './relays/text.ts';

export interface Injection {
  /** An edit before the hop signs, without which the mistake would break no check. */
  prepare?: Edit;
  quirks?: Quirks;
  /** After the hop has signed. */
  transit?: Edit;
  /** The record that is published in place of the key's own. */
  record?(key: SigningKey): string;
  /** It can be made only with a key of this algorithm. */
  algorithm?: AlgorithmName;
}

const toLatin1 = (body: Octets): Octets =>
  (bytesToText(octetsToBytes(body)) ?? body).replace(/[^\0-\x7f\xa0-\xff]/gu, '?');

/** A valid key that differs from this one in one bit of its modulus. */
function anotherRsaKey({ publicKey }: SigningKey): string {
  return writeKeyRecord(
    'rsa',
    publicKey.map((octet, index) => (index === publicKey.length >> 1 ? octet ^ 1 : octet)),
  );
}

const wrongOperand = (code: MistakeCode): Quirks => ({
  operand: (algorithm, input) =>
    usualChoice([operandAxis(algorithm)], code)?.operand?.(input) ?? prepare(algorithm, input),
});

const INJECTIONS: Partial<Record<MistakeCode, Injection>> = {
  'header-field-added': { transit: addFields('Precedence: bulk', 'List-Help: <mailto:help@unsigned.example>') },
  'header-field-removed': { prepare: addFields('Bcc:'), transit: editField('bcc', () => null) },
  'header-subject-tagged': { transit: tagSubject('EXTERNAL') },
  'header-refolded': { transit: editField('to', (value) => value.replace(/,(?=[^ \t\r])/g, ',\r\n ')) },
  'header-other-draft': { prepare: addFields('Received-SPF: pass'), quirks: { ignored: DRAFTS['ietf-04'].ignored } },
  // Two lines, because one extra line could also be explained as recipe-end-exclusive at a later hop.
  'body-appended': { transit: appendLines('This message was scanned for viruses.', 'No threats were found.') },
  'body-mbox-escaped': { transit: editBody((body) => body.replace(/(^|\n)(>*From )/g, '$1>$2')) },
  'body-reencoded': {
    transit: inSequence(
      editBody(encodeQuotedPrintable),
      editField('content-transfer-encoding', () => ' quoted-printable'),
    ),
  },
  'body-charset-changed': {
    prepare: inSequence(
      editBody(toLatin1),
      editField('content-type', (value) => value.replace(/utf-8/i, 'iso-8859-1')),
    ),
    transit: editBody(textToOctets),
  },
  'hashes-swapped': { quirks: { hashValues: (header, body) => [body, header] } },
  'hash-hex-encoded': {
    quirks: { hashValues: (header, body) => [textToBytes(bytesToHex(header)), textToBytes(bytesToHex(body))] },
  },
  'sig-ed25519-raw-input': { algorithm: 'ed25519-sha256', quirks: wrongOperand('sig-ed25519-raw-input') },
  'sig-double-hashed': { quirks: wrongOperand('sig-double-hashed') },
  'sig-wrong-algorithm-name': {
    quirks: { algorithmName: (name) => (ALGORITHMS[name].keyType === 'rsa' ? 'ed25519-sha256' : 'rsa-sha256') },
  },
  'sig-wrong-key': { algorithm: 'rsa-sha256', record: anotherRsaKey },
  'key-ed25519-spki': {
    algorithm: 'ed25519-sha256',
    record: ({ publicKey }) => writeKeyRecord('ed25519', wrapSpki('ed25519', publicKey)),
  },
  'recipe-zero-based': { quirks: rewriteRanges((from, to) => [from - 1, to - 1]) },
  'recipe-end-exclusive': { quirks: rewriteRanges((from, to) => [from, to + 1]) },
  'recipe-string-bounds': { quirks: rewriteRanges((from, to) => [`${from}`, `${to}`]) },
  'recipe-fields-top-down': {
    prepare: addFields('Comments: relayed'),
    quirks: rewriteSteps(countFromTop),
  },
  'recipe-literal-has-name': { quirks: rewriteSteps(withNameInLiterals) },
  'recipe-retired-step': { quirks: rewriteSteps((steps) => steps.map(toRetiredStep)) },
  'recipe-incomplete': {
    prepare: inSequence(
      addFields('Archived-At: <https://archive.example/1>'),
      appendLines('Archived at archive.example'),
    ),
    quirks: {
      recipe: ({ h = {}, b }) => {
        const { 'archived-at': _forgotten, ...kept } = h;
        return { h: Object.keys(kept).length ? kept : undefined, b };
      },
    },
  },
};

/** A mistake that is one wrong choice in a canonical form. */
function wrongForm(code: MistakeCode): Quirks {
  const header = usualChoice(HEADER_AXES, code);
  const body = usualChoice(bodyAxes('simple'), code);
  const signing = usualChoice(signingAxes(0), code);
  const rightHeader = headerSteps(STANDARD_HEADER_FORM, (fields) => fields);
  return {
    ...(header && { headerInput: (fields) => writeHeader(fields, { ...rightHeader, ...header }) }),
    ...(body && { bodyInput: (sent) => [writeBody(sent, { ...bodySteps('simple'), ...body })] }),
    ...(signing && { signingForm: stepsToForm({ ...signingSteps(STANDARD_SIGNING_FORM), ...signing }) }),
  };
}

export const injectionFor = (code: MistakeCode): Injection => INJECTIONS[code] ?? { quirks: wrongForm(code) };
