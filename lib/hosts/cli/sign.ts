import { analyze } from '../../analyze.ts';
import { breakHop, type SignedHop } from '../../lab/break-hop.ts';
import { envelopeOf, type HopPlan } from '../../lab/build-chain.ts';
import { detectionOf } from '../../lab/detection.ts';
import { withChainOf } from '../../lab/hand-edit.ts';
import { caveatFor } from '../../lab/keys/algorithms.ts';
import { parseMessage } from '../../mail/message.ts';
import { runAnalysis } from '../../pipeline/run.ts';
import { analysisToCase } from '../../pipeline/to-case.ts';
import { isChainField } from '../../protocol/dkim2/drafts/index.ts';
import type { Hop } from '../../protocol/dkim2/sign.ts';
import { givenKeys, offline, pinnedKeys } from '../../protocol/keys/source.ts';
import type { Report } from '../../report/schema.ts';
import { onlyInput, readArguments } from './arguments.ts';
import { readSettings } from './checking.ts';
import { readBreakage, readHop, readPreset, SIGN_OPTIONS, type SignValues } from './sign-options.ts';
import { relayUnsigned } from './sign-unsigned.ts';
import { readMessageFile } from './signing-files.ts';
import { warn } from './terminal.ts';

/** The DKIM2 fields in a form that can be compared, whatever their order and folding. */
const chainFields = (message: Uint8Array): string =>
  parseMessage(message)
    .fields.filter(isChainField)
    .map(({ raw }) => raw.replace(/[ \t\r\n]/g, ''))
    .sort()
    .join('\n');

/** The message to send, with the DKIM2 fields that it arrived with. */
function onChainOf(received: Uint8Array, sent: Uint8Array): Uint8Array {
  if (!chainFields(sent)) return withChainOf(received, sent);
  if (chainFields(sent) === chainFields(received)) return sent;
  throw new Error('The message and --received have different DKIM2 fields, so one did not come from the other.');
}

/** Returns a function that verifies the output twice: with the published keys, and with the keys that just signed it. */
async function openOutputCheck(values: SignValues, hop: Hop) {
  const { keys, dns } = await readSettings({ keys: values.keys, offline: values.offline });
  const options = { now: hop.time, trustNull: hop.nullRecipe ? [hop.domain] : [], ...envelopeOf(hop) };
  return async ({ message, records }: SignedHop) => {
    const published = await runAnalysis(message, options, keys, { dns });
    const others = pinnedKeys(analysisToCase(published).keys, offline);
    return { published: published.report, own: await analyze(message, options, givenKeys(records, others)) };
  };
}

function warningsAbout(own: Report, published: Report, values: SignValues): string[] {
  // A final nd= and a null recipe are what the user asked for, so they are not faults here.
  const faults = ({ problems }: Report) =>
    problems.filter(({ code }) => code !== 'nd-unexpected' && code !== 'null-recipe-trusted');
  const [fault] = faults(own).toSorted((a, b) => Number(a.state === 'temperror') - Number(b.state === 'temperror'));
  if (fault?.state === 'temperror')
    return [`The output could not be fully verified. ${fault.message}. ${fault.detail}`];
  if (fault) {
    const changed = /^(?:header|body)-mismatch$/.test(fault.code) && values.received === undefined;
    const hint = changed ? ' If you changed the message, give it as it arrived with --received.' : '';
    return [`The output does not verify. ${fault.message}. ${fault.detail}${hint}`];
  }
  const warnings: string[] = [];
  const unpublished = faults(published).find(({ state }) => state !== 'temperror');
  if (unpublished)
    warnings.push(`The output verifies with the given key, but not with what is published: ${unpublished.message}.`);
  if (values['next-domain']) warnings.push(`The output will not verify until ${values['next-domain']} has signed it.`);
  return warnings;
}

export async function sign(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, SIGN_OPTIONS);
  if (values.unsigned) return relayUnsigned(values, onlyInput(positionals));
  const hop = await readHop(values);
  const preset = readPreset(values);
  const path = onlyInput(positionals);
  if (path === '-' && values.received === '-') throw new Error('Only one of the two messages can be standard input.');
  const given = await readMessageFile(path);
  const received = values.received === undefined ? given : await readMessageFile(values.received);
  const sent = onChainOf(received.message, given.message);
  const number = received.sourceInfo.signatures + 1;
  const breakage = readBreakage(values.break, hop, number);
  const presetFlags = preset && number > 1 ? preset.flags : [];
  const plan: HopPlan = {
    ...hop,
    flags: [...new Set([...(hop.flags ?? []), ...presetFlags])],
    nullRecipe: hop.nullRecipe || preset?.nullRecipe,
    relays: values.received !== undefined,
    edit: () => preset?.edit(hop.domain, hop.time)(sent) ?? sent,
  };
  const checkOutput = await openOutputCheck(values, plan);

  const signed = await breakHop(received.message, plan, breakage, number);
  const { own, published } = await checkOutput(signed);
  process.stdout.write(signed.message);
  const remarks = [
    ...new Set([...given.sourceInfo.notices, ...received.sourceInfo.notices]),
    caveatFor(hop.keys.flat().map(({ algorithm }) => algorithm)),
    ...signed.notes,
    ...(breakage
      ? [`Broken on purpose. ${detectionOf(own, breakage, number).text}`]
      : warningsAbout(own, published, values)),
  ];
  for (const remark of remarks) if (remark) warn(remark);
  return 0;
}
