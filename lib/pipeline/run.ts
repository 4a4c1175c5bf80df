// The one path from input to report. The page, the table, the command and the library all take it.

import { readFragment } from '../intake/fragment.ts';
import { type InputPart, wholeInput } from '../intake/history.ts';
import type { Refusal } from '../intake/refusal.ts';
import { envelopeHints } from '../mail/envelope-hints.ts';
import { warning } from '../mail/notice.ts';
import { CURRENT_DRAFT, chosenDraft } from '../protocol/dkim2/drafts/index.ts';
import { openKeyRing } from '../protocol/keys/ring.ts';
import type { KeySource } from '../protocol/keys/source.ts';
import type { AnalyzeOptions } from '../protocol/options.ts';
import { blankReport } from '../report/blank-report.ts';
import { nameMessage } from '../report/checked-message.ts';
import { escapeStrings } from '../report/escape-strings.ts';
import type { Report } from '../report/schema.ts';
import { type ChosenMessage, chooseMessage } from './choose-message.ts';
import { deliveryTimeOf } from './delivery-time.ts';
import type { Analysis, Host } from './evidence.ts';
import { type Examination, examine } from './examine.ts';
import { keySourceFor, linkWarnings, withLinkOptions } from './link-settings.ts';
import { linkSource } from './link-source.ts';
import { describeLoneRecipe } from './lone-recipe.ts';
import { type PickedMessage, pickMessage, readOneMessage, readPicked } from './read-input.ts';

/** The analysis of input that has no message to check. */
function withoutChecks({ bytes }: InputPart, options: AnalyzeOptions, fields: Partial<Report>): Analysis {
  const blank = blankReport(options.draft ?? CURRENT_DRAFT.id, deliveryTimeOf(options, null));
  return { stage: 'done', report: escapeStrings({ ...blank, ...fields }), evidence: null, source: { bytes, options } };
}

const refusalFields = (refusal: Refusal): Partial<Report> => ({
  result: 'permerror',
  message: `PERMERROR: ${refusal.message}`,
  refusal,
});

/** The sender's copy, or a warning if it cannot be read. */
async function readSent(bytes: Uint8Array | undefined) {
  if (!bytes) return { sent: null, notices: [] };
  const read = await readOneMessage(bytes);
  if (!('code' in read)) return { sent: read.message, notices: [] };
  return { sent: null, notices: [warning('sent-unreadable', `The sender’s copy was not used. ${read.message}`)] };
}

/** The report's fields that are known before any check. */
const describeInput = ({ input, deliveryTime, envelope }: ChosenMessage, { returned }: AnalyzeOptions): Report => ({
  ...blankReport(input.draft.id, deliveryTime),
  envelope: { mailFrom: envelope.mailFrom ?? null, rcptTo: [...(envelope.rcptTo ?? [])] },
  envelopeHints: returned ? [] : envelopeHints(input.message.fields),
  checkedMessage: nameMessage(input.message.fields),
  intake: input.history.steps,
});

/** Checks a message that was already found in its input. A link may add to the user's options and keys. */
export async function analyzePicked(
  picked: PickedMessage,
  userOptions: AnalyzeOptions,
  userKeys: KeySource,
  host: Host = {},
): Promise<Analysis> {
  const { messageCount } = picked;
  const given = picked.unwrapped.linked ?? picked.part;
  const { link } = given.history;
  const options = withLinkOptions(userOptions, link);

  const outer = await readPicked(picked, userOptions);
  // Text that is not mail may still be the value of one field, or a recipe.
  const mayBeFragment = 'code' in outer && outer.code === 'not-mail' && !options.strict;
  const fragment = mayBeFragment ? readFragment(given.bytes) : null;
  if (fragment && 'field' in fragment)
    return runAnalysis({ ...given, bytes: fragment.field }, userOptions, userKeys, host);
  if (fragment) {
    const draft = chosenDraft(options) ?? CURRENT_DRAFT;
    return withoutChecks(given, options, describeLoneRecipe(fragment.recipe, draft));
  }
  const chosen = 'code' in outer ? outer : await chooseMessage(outer, options, userOptions);
  if ('code' in chosen) return withoutChecks(given, options, { ...refusalFields(chosen), messageCount });

  const keys = openKeyRing(keySourceFor(userKeys, host.dns, link, userOptions.live));
  const { sent, notices } = await readSent(options.sent);
  const examination: Examination = {
    ...chosen,
    // A link's effort is kept for the page, which shows the search and can cancel it. It passes that on as its own.
    options: { ...options, effort: userOptions.effort },
    keys,
    sent,
    initialReport: { ...describeInput(chosen, options), messageCount, notices },
    source: { ...linkSource(given, chosen, options), view: link?.view },
    isFromLink: link !== null,
    linkWarnings: () => linkWarnings(link, userOptions, keys),
  };
  return examine(examination, host);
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
  if ('code' in picked) return withoutChecks(part, options, refusalFields(picked));
  return analyzePicked(picked, options, keys, host);
}
