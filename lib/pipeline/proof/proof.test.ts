import { expect, test } from 'vitest';
import { givenKeys } from '../../protocol/keys/source.ts';
import {
  dkim1Field,
  dkim2Fields,
  ED25519_SPKI,
  instanceTags,
  NOW,
  octets,
  RECORDS,
  sha256,
  signatureFor,
  signatureTags,
  signEd25519,
} from '../../testing/literal-signer.ts';
import { runAnalysis } from '../run.ts';
import { proveSigned, recoveredBytes } from './proof.ts';

const FROM = 'From: ann@author.example\r\n';
const SENT = `${FROM}Subject: Hi\r\n\r\nOne\r\n`;
const HASHED_HEADER = 'from:ann@author.example\r\nsubject:Hi\r\n';
const LISTED = `${SENT.replace('Hi', '[t] Hi')}-- \r\nFooter\r\n`;
const DKIM2 = signatureFor(SENT, 'dkim2');
const DKIM1 = signatureFor(SENT, 'simple');
const [ED25519, RSA] = Object.keys(RECORDS);
const INSTANCE = instanceTags(1, HASHED_HEADER, 'One\r\n');

async function proofOf(message, records = {}, options = {}) {
  const keys = givenKeys({ ...RECORDS, ...records });
  const { evidence } = await runAnalysis(octets(message), { now: NOW, effort: 0.05, ...options }, keys);
  return proveSigned(recoveredBytes(evidence), evidence);
}

function signedOver(input) {
  const tags = signatureTags(1);
  const value = signEd25519(sha256(input(`dkim2-signature:${tags.replaceAll(' ', '')}`)));
  return `DKIM2-Signature: ${tags.replace(/;$/, `${value};`)}\r\nMessage-Instance: ${INSTANCE}\r\n`;
}
const withoutFinalCrlf = signedOver((own) => `message-instance:${INSTANCE.replaceAll(' ', '')}\r\n${own}`);
const dkim1Over = (tags, fields, body) => dkim1Field(tags, body, (value) => `${fields}DKIM-Signature: ${value}`);

test.each([
  ['sound mail', DKIM2 + SENT],
  ['a list’s changes', DKIM2 + LISTED],
  ['a list’s changes under DKIM1', DKIM1 + LISTED],
  ['an expired signature', DKIM2 + LISTED, {}, { now: NOW + 30 * 86_400 }],
  ['a mistake in the signing input', withoutFinalCrlf + LISTED],
  ['a mistake in the body hash', dkim2Fields([instanceTags(1, HASHED_HEADER, 'One\n')]) + SENT],
  ['a key that is published as DER', DKIM2 + LISTED, { [ED25519]: `k=ed25519; p=${ED25519_SPKI}` }],
])('%s is proved', async (_, message, records, options) => {
  expect((await proofOf(message, records, options)).signers).toEqual([expect.stringMatching(/^author.example/)]);
});

const UNCHECKED = 'the header matches its hash; the signature could not be checked';
const OTHER_KEY = 'k=ed25519; p=11qYAYKxCrfVS/7TyWQHOg7hcvPapiMlrwIaaPcHURo=';
const UNSIGNED_INSTANCE = `Message-Instance: ${instanceTags(2, HASHED_HEADER, 'Two\r\n')} r=${btoa('{"b":[{"d":["One"]}]}')};\r\n`;

test.each([
  ['no key', DKIM2 + LISTED, UNCHECKED, { [ED25519]: [] }],
  ['a revoked key', DKIM2 + LISTED, UNCHECKED, { [ED25519]: 'k=ed25519; p=' }],
  ['another key', DKIM2 + LISTED, 'the signature does not verify', { [ED25519]: OTHER_KEY }],
  [
    'a key at another name',
    DKIM2 + SENT,
    UNCHECKED,
    { [ED25519]: [], [`${ED25519}.author.example`]: RECORDS[ED25519] },
  ],
  ['no signature', `Message-Instance: ${INSTANCE}\r\n${LISTED}`, 'no signature covers those hashes'],
  ['an unsigned instance on top', UNSIGNED_INSTANCE + DKIM2 + SENT.replace('One', 'Two'), 'no signature covers'],
  ['no DKIM at all', SENT, 'No verified signature'],
  ['a header alone', DKIM2 + SENT.replace('\r\nOne\r\n', ''), 'the body could not be checked'],
  ['a signer that hashed no body', dkim2Fields([instanceTags(1, HASHED_HEADER, '')]) + SENT, 'the body does not match'],
  ['a signer that left its instance out', signedOver((own) => `${own}\r\n`) + SENT, 'the signature does not verify'],
  ['no DKIM1 key', DKIM1 + LISTED, 'the body matches its hash; the header could not be checked', { [RSA]: [] }],
  ['a made-up DKIM1 value', DKIM1.replace(/; b=..../, '; b=AAAA') + LISTED, 'the header does not match'],
  ['a key that is not for mail', DKIM1 + SENT, 'does not allow email', { [RSA]: `${RECORDS[RSA]}; s=web` }],
  ['l=0', dkim1Over('h=from:subject; l=0', `${FROM}Subject: Hi\r\n`, '') + SENT, 'l= leaves all of the body'],
  [
    'text after l=',
    `${dkim1Over('h=from:subject; l=5', `${FROM}Subject: Hi\r\n`, 'One\r\n')}${SENT}Two\r\n`,
    ': what l= counts matches its hash',
  ],
  ['a second Subject', `Subject: Pay\r\n${DKIM1}${SENT}`, 'a second Subject is not signed'],
  ['a Subject outside h=', dkim1Over('h=from', FROM, 'One\r\n') + LISTED, 'h= leaves the Subject unsigned'],
])('nothing is proved with %s', async (_, message, holds, records) => {
  expect(await proofOf(message, records)).toEqual({ signers: [], text: expect.stringContaining(holds) });
});
