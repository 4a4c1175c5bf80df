// The commands that print octets, for `cmp` and `sha256sum`.

import { listed, numberRanges } from '../../base/words.ts';
import type { Evidence } from '../../pipeline/evidence.ts';
import { isUnknown } from '../../protocol/dkim2/revisions.ts';
import { hashedChecks } from '../../views/hashed-bytes.ts';
import { revisionBytes } from '../../views/views.ts';
import { onlyInput, readArguments } from './arguments.ts';
import { CHECK_OPTIONS } from './check-options.ts';
import { checkOne } from './checking.ts';
import { warn } from './terminal.ts';

export const ONLY_A_RECIPE = 'The input is only a recipe, without a message to apply it to.';

export function noSuchRevision(wanted: string, { verification }: Evidence): Error {
  const present = numberRanges('m', verification.revisions.map(({ m }) => m).reverse());
  return new Error(`There is no revision ${wanted}. The message has ${present || 'no Message-Instance'}.`);
}

async function evidenceFor(args: string[], usage: string, isValid: (selector: string) => boolean) {
  const { values, positionals } = readArguments(args, CHECK_OPTIONS);
  const [selector = '', ...files] = positionals;
  if (!isValid(selector)) throw new Error(`Usage: dkim2-debugger ${usage}`);
  // No key is needed to rebuild octets.
  const { evidence, report } = await checkOne({ ...values, offline: true }, onlyInput(files));
  if (!evidence) throw new Error(ONLY_A_RECIPE);
  for (const { message } of report.notices) warn(message);
  return { selector, evidence };
}

export async function revision(args: string[]): Promise<number> {
  const { selector, evidence } = await evidenceFor(args, 'revision M [FILE|-], where M is a number', (text) =>
    /^\d+$/.test(text),
  );
  const { revisions, instances } = evidence.verification;
  const found = revisions.find(({ m }) => m === Number(selector));
  if (!found) throw noSuchRevision(selector, evidence);
  const { fields, body } = found;
  if (isUnknown(fields)) throw new Error(`Revision ${selector} cannot be rebuilt: ${fields.why}.`);
  process.stdout.write(revisionBytes(evidence, found));
  if (instances.some(({ instance, state }) => instance === found.instance && state === 'fail'))
    warn(`Revision ${selector} does not match its hashes.`);
  if (!isUnknown(body) || body.unknown === 'not-given') return 0;
  warn(`Only the header was written: ${body.why}.`);
  return 1;
}

export async function bytes(args: string[]): Promise<number> {
  const usage = 'bytes CHECK [FILE|-], where CHECK is a name such as m1.header, m1.body or i1.signature';
  const { selector, evidence } = await evidenceFor(args, usage, (text) =>
    /^\w+=?\d+(?:~\d+)?\.(?:header|body|signature)$/.test(text),
  );
  const checks = hashedChecks(evidence);
  const hashed = checks.get(selector.replace('=', ''))?.();
  if (!hashed)
    throw new Error(`There is no check ${selector}. The message has ${listed([...checks.keys()], 12) || 'none'}.`);
  if (typeof hashed === 'string') throw new Error(`Nothing was hashed for ${selector}: ${hashed}.`);
  process.stdout.write(hashed.bytes);
  return 0;
}
