// Every imitation, on every shape of mail: signed it verifies, and unsigned it is undone to the octets that were signed.
import PostalMime from 'postal-mime';
import { describe, expect, test } from 'vitest';
import { runAnalysis } from '../../pipeline/run.ts';
import { givenKeys } from '../../protocol/keys/source.ts';
import { author, chain, check, list, TIME } from '../../testing/chains.ts';
import { clientMail, SENTENCE } from '../../testing/client-mail.ts';
import { PRESETS, RELAY_PRESET_IDS } from '../presets.ts';
import { MIME_SAMPLE_MESSAGE, SAMPLE_MESSAGE } from '../sample.ts';

const CLIENT_MAIL = await clientMail();
const MAIL = Object.entries({ ...CLIENT_MAIL, sample: SAMPLE_MESSAGE, 'MIME sample': MIME_SAMPLE_MESSAGE });

const bodyOf = (message) =>
  Buffer.from(message)
    .toString('latin1')
    .replace(/^.*?\r\n\r\n/s, '')
    .replace(/(?:\r\n)*$/, '');

describe.each(RELAY_PRESET_IDS)('%s', (id) => {
  const edit = PRESETS[id].edit('list.example', TIME);

  test.each(MAIL)('signed with a recipe, %s passes', async (_, original) => {
    expect((await check(await chain([author(), list({ edit })], original))).result).toBe('pass');
  });

  test.each(MAIL)('unsigned, %s is recovered', { timeout: 60_000 }, async (name, original) => {
    const { message, records } = await chain([author({ tamper: edit })], original);
    const { report, evidence } = await runAnalysis(message, { now: TIME }, givenKeys(records));
    expect(report.unexplained).toBeNull();
    if (name === 'MIME sample') expect([report.result, report.unsignedChanges.length]).toEqual(['fail', 1]);
    const recovered = evidence.recovered ?? message;
    expect((await check({ message: recovered, records })).result).toBe('pass');
    expect(bodyOf(recovered)).toBe(bodyOf(original));
  });

  // mlmmj really does append its footer to base64, which spoils it.
  test.skipIf(id === 'mlmmj').each(Object.entries(CLIENT_MAIL))(
    'a mail reader can still read %s',
    async (_, original) => {
      const [before, after] = [await PostalMime.parse(original), await PostalMime.parse(edit(original))];
      expect(`${after.text} ${after.html}`).toContain(SENTENCE);
      expect(after.subject).toContain(before.subject.replace('Re: ', ''));
      expect(after.attachments.map(({ content }) => content)).toEqual(before.attachments.map(({ content }) => content));
    },
  );
});
