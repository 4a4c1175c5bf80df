// A report as headed lists of sentences, which the text and Markdown forms both render.
import { listed } from '../base/words.ts';
import type { Notice } from '../mail/notice.ts';
import { stateWord } from './check-names.ts';
import { checkedWithEntries } from './checked-with.ts';
import { alignmentSentence, coverageSentence } from './dkim1-coverage.ts';
import type { Report } from './schema.ts';
import type { Entry, Section } from './section-types.ts';
import { shownHashState } from './shown-hash-state.ts';
import { hasOnlyDkim1 } from './summary.ts';
import { whyEntries } from './why.ts';

const MOST_OF_A_KIND = 2;

/** One fault, made by every hop, is told twice and then counted. */
function problems({ problems: all }: Report): Entry[] {
  return all.flatMap((problem) => {
    const kind = all.filter(({ code }) => code === problem.code);
    const place = kind.indexOf(problem);
    const { message, detail, section } = problem;
    if (place < MOST_OF_A_KIND || kind.length === MOST_OF_A_KIND + 1)
      return { text: message, details: [`${detail} (section ${section})`] };
    return place === MOST_OF_A_KIND
      ? {
          text: `The same kind of problem is at ${listed(
            kind.slice(place).map(({ location }) => location),
            12,
          )}.`,
        }
      : [];
  });
}

function checks({ signatures, instances }: Report): Entry[] {
  const signatureEntries = signatures.map(
    ({ i, domain, signature, reason, items, checks, mailFrom, rcptTo, nextDomain }) => ({
      state: signature,
      text: `i=${i} signature by ${domain ?? 'an unreadable domain'}`,
      details: [
        ...(nextDomain ? [`hands over to ${nextDomain}`] : []),
        ...(mailFrom && !nextDomain ? [`from ${mailFrom} to ${listed(rcptTo)}`] : []),
        ...items.map(({ selector, algorithm, state, key, encoding, variant }) =>
          [`${selector} ${algorithm}: ${stateWord(state)}`, key, encoding, variant].filter(Boolean).join('; '),
        ),
        ...(reason ? [reason] : []),
        ...checks
          .filter(({ state }) => state === 'unchecked')
          .map(({ label, detail }) => `${label} not checked. ${detail}`),
      ],
    }),
  );
  const hashEntries = instances.flatMap((instance) =>
    (['header', 'body'] as const).map((part) => ({
      state: shownHashState(instance, instance[part]),
      text: `m=${instance.m} ${part} hash`,
      details: instance.hashes.flatMap(({ algorithm, [part]: { state, claimed, computed, reason } }) => {
        if (state === 'fail') return [`${algorithm} claimed  ${claimed}`, `${algorithm} computed ${computed}`];
        return reason ? [`${algorithm}: ${reason}`] : [];
      }),
    })),
  );
  return [...signatureEntries, ...hashEntries];
}

function checkedMessage({ checkedMessage }: Report): Entry[] {
  const fields = { From: checkedMessage?.from, Subject: checkedMessage?.subject, Date: checkedMessage?.date };
  return Object.entries(fields).flatMap(([name, value]) => (value ? { text: `${name}: ${value}` } : []));
}

const dkim1Entries = ({ dkim1 }: Report): Entry[] =>
  dkim1.map(({ result, domain, selector, problems, validAt, notes, coverage }) => ({
    state: result,
    text: `${domain}, selector ${selector}${problems.length ? `: ${problems.map(({ message }) => message).join(', and ')}` : ''}`,
    details: [
      ...(validAt ? [validAt.sentence] : []),
      ...notes,
      coverageSentence(coverage),
      alignmentSentence(domain, coverage),
    ],
  }));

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

export function reportSections(report: Report): Section[] {
  const { bounce } = report;
  const recipes = [
    ...report.instances.map(({ m, recipe }) => ({ text: `m=${m} to m=${m - 1}`, recipe })),
    { text: 'As given', recipe: report.recipe },
  ];
  const leadsWithDkim1 = hasOnlyDkim1(report);
  const notices = (wanted: Notice['level']) =>
    report.notices
      .filter(({ level }) => level === wanted)
      .map(({ code, message }) => ({ text: `${message} (${code})` }));
  const sections: Section[] = [
    { title: 'Warnings', entries: notices('warning') },
    { title: 'Message', entries: checkedMessage(report) },
    { title: 'Why', entries: whyEntries(report) },
    { title: 'DKIM1', entries: leadsWithDkim1 ? dkim1Entries(report) : [] },
    { title: leadsWithDkim1 ? 'DKIM2' : 'Problems', entries: problems(report) },
    { title: 'Attached messages', entries: attachedEntries(report) },
    { title: 'Notices', entries: notices('info') },
    { title: 'Checks', entries: checks(report) },
    {
      title: 'Recipes',
      entries: recipes.flatMap(({ text, recipe }) =>
        recipe ? { text, details: recipe.steps.map(({ sentence }) => sentence) } : [],
      ),
    },
    { title: 'Other drafts', entries: report.draftNotes.map((text) => ({ text })) },
    { title: 'DKIM1', entries: leadsWithDkim1 ? [] : dkim1Entries(report) },
    {
      title: 'Bounce',
      entries: bounce
        ? [
            {
              state: bounce.result,
              text: `The returned ${bounce.returned}`,
              details: bounce.message ? [bounce.message] : [],
            },
            ...bounce.checks.map(({ state, label, detail }) => ({ state, text: `${label}: ${detail}` })),
          ]
        : [],
    },
    {
      title: 'Unsigned claims',
      entries: report.claims.flatMap(({ disagreement }) => (disagreement ? { text: disagreement } : [])),
    },
    { title: 'Checked with', entries: checkedWithEntries(report) },
  ];
  return sections.filter(({ entries }) => entries.length);
}
