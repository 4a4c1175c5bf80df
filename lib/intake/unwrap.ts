// Takes wrappers off the input, one at a time, until it is mail. `docs/input.md` describes the order.

import { inMebibytes, LIMITS, TOO_LARGE } from '../base/limits.ts';
import type { Message } from '../mail/message.ts';
import { CONTAINERS } from './containers/index.ts';
import { readMarkup } from './containers/markup.ts';
import { readQuoteOnFirstField } from './containers/multi-line-literal.ts';
import { inOtherEncoding } from './containers/one-octet-each.ts';
import { SESSIONS } from './containers/sessions.ts';
import type { History, InputPart, IntakeStep } from './history.ts';
import { hasMailFields, isMailAsItStands } from './is-mail.ts';
import { omittedLines } from './left-out/lines.ts';
import { refuseMarkedLines } from './marked-lines.ts';
import { readByteOrderMark, readCrEndings, readLineEndings, readNoBreakFolds } from './pastes/characters.ts';
import { readFenceOnFirstField } from './pastes/code-fence.ts';
import { PASTES, SURROUNDINGS } from './pastes/index.ts';
import { readCaption, readSummary } from './pastes/leading-text.ts';
import { readShellPrompt } from './pastes/shell-prompt.ts';
import { readShownEndings } from './pastes/shown-endings.ts';
import { fullRoom, type Reader, refuseTooManyMessages, type Unwrapped, Wrapped } from './reader.ts';
import { type Refusal, Refused, refuseKnownFile, unreadable } from './refusal.ts';

const TOO_LARGE_WITH_CRLF = `With CRLF line endings, as on the wire, the message is larger than the limit of ${inMebibytes(LIMITS.messageBytes)}. Its header fields alone can still be checked: paste those.`;

interface Candidate extends IntakeStep {
  read: Reader;
}

const candidates = (readAs: IntakeStep['readAs'], readers: Record<string, Reader>): Candidate[] =>
  Object.entries(readers).map(([form, read]) => ({ readAs, form, read }));

const MARKS = candidates('paste', { 'byte-order-mark': readByteOrderMark });
// These come off before any container is looked for, since they would hide the line that ends it.
const SHOWN_ENDINGS = candidates('paste', { 'shown-endings': readShownEndings });
// It works on any line endings, so that what it leaves can still be a container with its lengths intact.
const SHELL_PROMPT = candidates('paste', { 'shell-prompt': readShellPrompt });
const LINE_ENDINGS = candidates('paste', { 'line-endings': readLineEndings });
const CR_ENDINGS = candidates('paste', { 'line-endings': readCrEndings });
const NO_BREAK_FOLDS = candidates('paste', { 'no-break-spaces': readNoBreakFolds });

/** What may still be done to mail as it stands. None of these looks for a message below its header. */
const FOR_MAIL = [
  ...SHOWN_ENDINGS,
  ...candidates('container', { ...SESSIONS, 'multi-line-literal': readQuoteOnFirstField, markup: readMarkup }),
  ...SHELL_PROMPT,
  ...CR_ENDINGS,
  ...candidates('paste', { 'code-fence': readFenceOnFirstField, caption: readCaption }),
  ...LINE_ENDINGS,
  ...candidates('paste', { summary: readSummary }),
  ...NO_BREAK_FOLDS,
];
const FOR_ANYTHING_ELSE = [
  ...MARKS,
  ...SHOWN_ENDINGS,
  ...candidates('container', CONTAINERS),
  ...SHELL_PROMPT,
  ...CR_ENDINGS,
  ...candidates('paste', SURROUNDINGS),
  ...LINE_ENDINGS,
  ...candidates('paste', PASTES),
  ...NO_BREAK_FOLDS,
];

/** These may decide to change nothing, and are then not asked again about the same text. */
const ONCE_PER_CONTAINER = new Set(['line-endings', 'caption', 'shell-prompt', 'no-break-spaces']);

/** The line endings of these say nothing about those of the message in them. */
const ENCODINGS = new Set(['base64', 'hex-dump', 'octet-list', 'json', 'string-literal']);

/** These are refused unless they are whole. */
const ARCHIVES = new Set(['gzip', 'zip', 'tar']);

/** A message, and how it was found. */
export interface Reading {
  kind: 'message';
  message: Message;
  history: History;
  /** The same input with one wrapper read in another way. */
  otherReadings: (() => InputPart)[];
  /** What the link or case file held, if the input was one. */
  linked: InputPart | null;
}

export type Unwrapping =
  Reading | { kind: 'several'; parts: InputPart[] } | { kind: 'refused'; refusal: Refusal; linked: InputPart | null };

function inside({ history }: InputPart, { readAs, form }: IntakeStep, unwrapped: Unwrapped): InputPart {
  const outerNotices = history.notices.filter(({ code }) => code !== 'line-endings' || !ENCODINGS.has(form));
  return {
    name: unwrapped.name ?? '',
    bytes: unwrapped.bytes,
    history: {
      steps: [...history.steps, { readAs, form }],
      notices: [...outerNotices, ...unwrapped.notices],
      envelope: unwrapped.envelope ?? history.envelope,
      arrival: unwrapped.arrival ?? history.arrival,
      omissions: [
        ...history.omissions,
        ...(unwrapped.omissions ?? []),
        ...omittedLines(unwrapped.leftOut ?? '', unwrapped.syntax),
      ],
      // A container knows where its message ends, whatever was guessed about the container.
      endGuessed: Boolean(unwrapped.endGuessed) || (readAs === 'paste' && history.endGuessed),
      doubt: ARCHIVES.has(form) ? null : (unwrapped.doubt ?? history.doubt),
      otherEncoding: unwrapped.otherEncoding ?? null,
      link: unwrapped.link ?? history.link,
    },
  };
}

async function firstReader(wrapped: Wrapped) {
  const isMail = isMailAsItStands(wrapped);
  if (!isMail) refuseKnownFile(wrapped.bytes);
  const { steps } = wrapped.history;
  // A summary was dropped as agreeing with the message below it. So all that is below it must stay that message.
  const forMail = steps.some(({ form }) => form === 'summary') ? [...LINE_ENDINGS, ...NO_BREAK_FOLDS] : FOR_MAIL;
  const sinceContainer = steps.slice(steps.findLastIndex(({ readAs }) => readAs === 'container') + 1);
  for (const candidate of isMail ? forMail : FOR_ANYTHING_ELSE) {
    if (ONCE_PER_CONTAINER.has(candidate.form) && sinceContainer.some(({ form }) => form === candidate.form)) continue;
    const result = await candidate.read(wrapped);
    if (result) return { step: candidate, result };
  }
  return null;
}

function asMessage(
  { message, bytes, history }: Wrapped,
  isStrict: boolean,
): Pick<Reading, 'kind' | 'message' | 'history'> {
  if (!hasMailFields(message)) throw unreadable(bytes, isStrict);
  if (!isStrict) refuseMarkedLines(message);
  const last: IntakeStep = { readAs: isStrict ? 'strict' : 'mail', form: 'message' };
  return { kind: 'message', message, history: { ...history, steps: [...history.steps, last] } };
}

/** `strict` is asked at each step, since a link can bring that setting. */
export async function unwrap(
  input: InputPart,
  strict: (history: History) => boolean,
  room = fullRoom(),
): Promise<Unwrapping> {
  const otherReadings: (() => InputPart)[] = [];
  let linked: InputPart | null = null;
  let part = input;
  try {
    while (part.history.steps.length <= LIMITS.wrappers) {
      const outer = part;
      if (outer.history.otherEncoding) otherReadings.push(() => inOtherEncoding(outer));
      const wrapped = new Wrapped(outer.bytes, outer.history, room);
      const isStrict = strict(outer.history);
      const found = isStrict ? null : await firstReader(wrapped);
      if (outer.bytes.length > LIMITS.messageBytes && found?.step.readAs !== 'container')
        throw new Refused(
          'too-large',
          outer.history.steps.at(-1)?.form === 'line-endings' ? TOO_LARGE_WITH_CRLF : TOO_LARGE,
        );
      if (!found) return { ...asMessage(wrapped, isStrict), otherReadings, linked };

      const { step, result } = found;
      if (Array.isArray(result)) {
        refuseTooManyMessages(result.length);
        return { kind: 'several', parts: result.map((each) => inside(outer, step, each)) };
      }
      for (const other of result.otherReadings ?? []) otherReadings.push(() => inside(outer, step, other()));
      part = inside(outer, step, result);
      if (result.link) linked = part;
    }
    throw new Refused('not-mail', `The input has more than ${LIMITS.wrappers} wrappers, one inside another.`);
  } catch (error) {
    if (!(error instanceof Refused)) throw error;
    return { kind: 'refused', refusal: { code: error.code, message: error.message }, linked };
  }
}
