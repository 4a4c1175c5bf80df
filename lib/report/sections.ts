// A report as headed lists of sentences, which the text and Markdown forms both render.
import { listed } from '../base/words.ts';
import type { Notice } from '../mail/notice.ts';
import { stateWord } from './check-names.ts';
import { checkedWithEntries } from './checked-with.ts';
import { alignmentSentence, coverageSentence } from './dkim1-coverage.ts';
import type { InstanceReport, Report, SignatureReport } from './schema.ts';
import type { Entry, Section } from './section-types.ts';
import { shownHashState } from './shown-hash-state.ts';
import { hasOnlyDkim1 } from './summary.ts';
import { blameEntries, whyEntries } from './why.ts';

const MOST_OF_A_KIND = 2;

/** When many problems have the same code, the first two are shown in full and the rest share one line. */
function problemEntries({ problems }: Report): Entry[] {
  return problems.flatMap((problem) => {
    const sameCode = problems.filter(({ code }) => code === problem.code);
    const position = sameCode.indexOf(problem);
    const { message, detail, section } = problem;
    // A shared line for a single problem would save nothing.
    if (position < MOST_OF_A_KIND || sameCode.length === MOST_OF_A_KIND + 1)
      return { text: message, details: [`${detail} (section ${section})`] };
    if (position > MOST_OF_A_KIND) return [];
    const locations = sameCode.slice(position).map(({ location }) => location);
    return { text: `The same kind of problem is at ${listed(locations, 12)}.` };
  });
}

function signatureEntry(signature: SignatureReport): Entry {
  const { i, domain, reason, mailFrom, rcptTo, nextDomain } = signature;
  const details: string[] = [];
  if (nextDomain) details.push(`hands over to ${nextDomain}`);
  else if (mailFrom) details.push(`from ${mailFrom} to ${listed(rcptTo)}`);
  for (const { selector, algorithm, state, key, encoding, variant } of signature.items) {
    details.push([`${selector} ${algorithm}: ${stateWord(state)}`, key, encoding, variant].filter(Boolean).join('; '));
  }
  if (reason) details.push(reason);
  for (const { state, label, detail } of signature.checks) {
    if (state === 'unchecked') details.push(`${label} not checked. ${detail}`);
  }
  return { state: signature.signature, text: `i=${i} signature by ${domain ?? 'an unreadable domain'}`, details };
}

function hashEntry(instance: InstanceReport, part: 'header' | 'body'): Entry {
  const details = instance.hashes.flatMap((hash) => {
    const { state, claimed, computed, reason } = hash[part];
    if (state === 'fail') return [`${hash.algorithm} claimed  ${claimed}`, `${hash.algorithm} computed ${computed}`];
    return reason ? [`${hash.algorithm}: ${reason}`] : [];
  });
  return { state: shownHashState(instance, instance[part]), text: `m=${instance.m} ${part} hash`, details };
}

const checkEntries = ({ signatures, instances }: Report): Entry[] => [
  ...signatures.map(signatureEntry),
  ...instances.flatMap((instance) => [hashEntry(instance, 'header'), hashEntry(instance, 'body')]),
];

function messageEntries({ checkedMessage }: Report): Entry[] {
  const fields = { From: checkedMessage?.from, Subject: checkedMessage?.subject, Date: checkedMessage?.date };
  return Object.entries(fields).flatMap(([name, value]) => (value ? { text: `${name}: ${value}` } : []));
}

function dkim1Entry({ result, domain, selector, problems, validAt, notes, coverage }: Report['dkim1'][number]): Entry {
  const faults = problems.map(({ message }) => message).join(', and ');
  return {
    state: result,
    text: `${domain}, selector ${selector}${faults && `: ${faults}`}`,
    details: [
      ...(validAt ? [validAt.sentence] : []),
      ...notes,
      coverageSentence(coverage),
      alignmentSentence(domain, coverage),
    ],
  };
}

const attachedEntries = ({ attached }: Report): Entry[] =>
  attached.map(({ number, result, message, from, subject, dkim1, warnings }) => ({
    state: result,
    text: `${number}: ${subject ?? 'no Subject'}, from ${from ?? 'nobody'} (--attached ${number})`,
    details: [
      ...dkim1.map((signature) => `DKIM1 by ${signature.domain}: ${signature.result}`),
      ...(message ? [message] : []),
      ...warnings.map((warning) => `Warning: ${warning.message} (${warning.code})`),
    ],
  }));

const noticeEntries = ({ notices }: Report, wanted: Notice['level']): Entry[] =>
  notices.filter(({ level }) => level === wanted).map(({ code, message }) => ({ text: `${message} (${code})` }));

function recipeEntries(report: Report): Entry[] {
  const recipes = [
    ...report.instances.map(({ m, recipe }) => ({ text: `m=${m} to m=${m - 1}`, recipe })),
    { text: 'As given', recipe: report.recipe },
  ];
  return recipes.flatMap(({ text, recipe }) =>
    recipe
      ? {
          text,
          details: recipe.steps.map(({ sentence, fault }) => (fault ? `${sentence} (invalid: ${fault})` : sentence)),
        }
      : [],
  );
}

function bounceEntries({ bounce }: Report): Entry[] {
  if (!bounce) return [];
  return [
    { state: bounce.result, text: `The returned ${bounce.returned}`, details: bounce.message ? [bounce.message] : [] },
    ...bounce.checks.map(({ state, label, detail }) => ({ state, text: `${label}: ${detail}` })),
  ];
}

const claimEntries = ({ claims }: Report): Entry[] =>
  claims.flatMap(({ disagreement }) => (disagreement ? { text: disagreement } : []));

export function reportSections(report: Report): Section[] {
  const isDkim1First = hasOnlyDkim1(report);
  const dkim1Entries = report.dkim1.map(dkim1Entry);
  const sections: Section[] = [
    { title: 'Warnings', entries: noticeEntries(report, 'warning') },
    { title: 'Message', entries: messageEntries(report) },
    { title: 'Why', entries: whyEntries(report) },
    { title: 'Who is at fault', entries: blameEntries(report) },
    { title: 'DKIM1', entries: isDkim1First ? dkim1Entries : [] },
    { title: isDkim1First ? 'DKIM2' : 'Problems', entries: problemEntries(report) },
    { title: 'Attached messages', entries: attachedEntries(report) },
    { title: 'Notices', entries: noticeEntries(report, 'info') },
    { title: 'Checks', entries: checkEntries(report) },
    { title: 'Recipes', entries: recipeEntries(report) },
    { title: 'Other drafts', entries: report.draftNotes.map((text) => ({ text })) },
    { title: 'DKIM1', entries: isDkim1First ? [] : dkim1Entries },
    { title: 'Bounce', entries: bounceEntries(report) },
    { title: 'Unsigned claims', entries: claimEntries(report) },
    { title: 'Checked with', entries: checkedWithEntries(report) },
  ];
  return sections.filter(({ entries }) => entries.length);
}
