// The one path from input to report. The page, the table, the command and the library all take it.

import { readFragment } from '../intake/fragment.ts';
import { type InputPart, wholeInput } from '../intake/history.ts';
import type { Refusal } from '../intake/refusal.ts';
import { envelopeHints } from '../mail/envelope-hints.ts';
import { warning } from '../mail/notice.ts';
import { CURRENT_DRAFT, DRAFTS } from '../protocol/dkim2/drafts/index.ts';
import { openKeyRing } from '../protocol/keys/ring.ts';
import type { KeySource } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import { blankReport } from '../report/blank-report.ts';
import { nameMessage } from '../report/checked-message.ts';
import { escapeStrings } from '../report/escape-strings.ts';
import type { Report } from '../report/schema.ts';
import { chooseMessage, deliveryTimeOf } from './choose-message.ts';
import type { Analysis, Host } from './evidence.ts';
import { examine } from './examine.ts';
import { keySourceFor, linkWarnings, withLinkOptions } from './link-settings.ts';
import { linkSource } from './link-source.ts';
import { describeLoneRecipe } from './lone-recipe.ts';
import { type Picked, pickMessage, readOneMessage, readPicked } from './read-input.ts';

function withoutChecks({ bytes }: InputPart, options: AnalyzeOptions, fields: Partial<Report>): Analysis {
  const blank = blankReport(options.draft ?? CURRENT_DRAFT.id, deliveryTimeOf(options, null));
  return { stage: 'done', report: escapeStrings({ ...blank, ...fields }), evidence: null, source: { bytes, options } };
}

const refusalFields = (refusal: Refusal): Partial<Report> => ({
  result: 'permerror',
  message: `PERMERROR: ${refusal.message}`,
  refusal,
});

async function readSent(bytes: Uint8Array | undefined) {
  const read = bytes && (await readOneMessage(bytes));
  if (!read || !('code' in read)) return { sent: read?.message ?? null, notices: [] };
  return { sent: null, notices: [warning('sent-unreadable', `The sender’s copy was not used. ${read.message}`)] };
}

/** Checks a message that was already found in its input. */
export async function analyzePicked(
  picked: Picked,
  own: AnalyzeOptions,
  ownKeys: KeySource,
  host: Host = {},
): Promise<Analysis> {
  const given = picked.unwrapped.linked ?? picked.part;
  const { link } = given.history;
  const options = withLinkOptions(own, link);

  const outer = await readPicked(picked, own);
  const fragment = 'code' in outer && outer.code === 'not-mail' && !options.strict ? readFragment(given.bytes) : null;
  if (fragment && 'field' in fragment) return runAnalysis({ ...given, bytes: fragment.field }, own, ownKeys, host);
  if (fragment)
    return withoutChecks(
      given,
      options,
      describeLoneRecipe(fragment.recipe, options.draft ? DRAFTS[options.draft] : CURRENT_DRAFT),
    );
  const chosen = 'code' in outer ? outer : await chooseMessage(outer, options, own);
  if ('code' in chosen)
    return withoutChecks(given, options, { ...refusalFields(chosen), messageCount: picked.messageCount });

  const { input, deliveryTime, envelope } = chosen;
  const keys = openKeyRing(keySourceFor(ownKeys, host.dns, link, own.live));
  const { sent, notices } = await readSent(options.sent);
  const blank: Report = {
    ...blankReport(input.draft.id, deliveryTime),
    envelope: { mailFrom: envelope.mailFrom ?? null, rcptTo: [...(envelope.rcptTo ?? [])] },
    envelopeHints: options.returned ? [] : envelopeHints(input.message.fields),
    messageCount: picked.messageCount,
    checkedMessage: nameMessage(input.message.fields),
    intake: input.history.steps,
    notices,
  };
  const source = { ...linkSource(given, chosen, options), view: link?.view };
  return examine(
    {
      ...chosen,
      options,
      keys,
      blank,
      source,
      sent,
      isFromLink: link !== null,
      linkWarnings: () => linkWarnings(link, own, keys),
    },
    host,
  );
}

/** `analyze`, with the evidence and the stages that the page and the command line need. */
export async function runAnalysis(
  input: Uint8Array | InputPart,
  options: AnalyzeOptions,
  keys: KeySource,
  host: Host = {},
): Promise<Analysis> {
  const part = 'history' in input ? input : wholeInput(input);
  const picked = await pickMessage(part, options);
  return 'code' in picked
    ? withoutChecks(part, options, refusalFields(picked))
    : analyzePicked(picked, options, keys, host);
}
