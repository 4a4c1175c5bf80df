import { CHAT_LINK_CHARACTERS } from '../../base/limits.ts';
import { count } from '../../base/words.ts';
import { analysisToCase } from '../../pipeline/to-case.ts';
import { writeCaseFile } from '../../share/case-file.ts';
import { writeFragment } from '../../share/link.ts';
import { onlyInput, readArguments, readBaseUrl } from './arguments.ts';
import { CHECK_OPTIONS } from './check-options.ts';
import { checkOne } from './checking.ts';
import { warn } from './terminal.ts';

const OPTIONS = {
  ...CHECK_OPTIONS,
  base: { type: 'string', default: 'http://127.0.0.1:3000/' },
  'headers-only': { type: 'boolean' },
  case: { type: 'boolean' },
} as const;

export async function link(args: string[]): Promise<number> {
  const { values, positionals } = readArguments(args, OPTIONS);
  const url = readBaseUrl(values.base);
  const checked = await checkOne(values, onlyInput(positionals));
  const captured = analysisToCase(checked, { view: checked.source.view, headersOnly: values['headers-only'] });
  if (values.case) {
    process.stdout.write(writeCaseFile(captured));
    return 0;
  }
  const fragment = writeFragment(captured);
  if (!fragment) throw new Error('The message is too large for a link. Use --headers-only, or --case for a case file.');
  url.hash = fragment;
  process.stdout.write(`${url}\n`);
  if (url.href.length > CHAT_LINK_CHARACTERS)
    warn(
      `The link has ${count(url.href.length, 'character')}, which chat tools may cut. Try --headers-only or --case.`,
    );
  return 0;
}
