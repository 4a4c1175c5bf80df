// A report as headed lists of sentences, which the text and Markdown forms both render.
import { listed, secondsToDate } from '../base/words.ts';
import { stateWord } from './names.ts';
import type { Entry, Section } from './outline-entry.ts';
import type { Report } from './schema.ts';
import { whyEntries } from './why.ts';

export const TIME_SOURCES: Record<Report['deliveryTime']['source'], string> = {
  given: 'as given',
  received: 'from the top Received field',
  clock: 'from the clock',
  bounce: 'when the bounce was signed',
};

export const verdictLine = ({ message, result }: Report): string => message ?? result.toUpperCase();

/** The names whose answers are somebody's claim, not what DNS said just now. */
export const claimedKeys = ({ keys }: Report): Report['keys'] =>
  keys.filter(({ origin, records }) => origin !== 'dns' && (records !== null || origin === 'link'));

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
        ...(nextDomain ? [`hands over to ${nextDomain}`] : mailFrom ? [`from ${mailFrom} to ${listed(rcptTo)}`] : []),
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
      state: instance[part],
      text: `m=${instance.m} ${part} hash`,
      details: instance.hashes.flatMap(({ algorithm, [part]: { state, claimed, computed, reason } }) => {
        if (state === 'fail') return [`${algorithm} claimed  ${claimed}`, `${algorithm} computed ${computed}`];
        return reason ? [`${algorithm}: ${reason}`] : [];
      }),
    })),
  );
  return [...signatureEntries, ...hashEntries];
}

function circumstances(report: Report): Entry[] {
  const { draft, deliveryTime, envelope } = report;
  const claimed = claimedKeys(report).map(({ name }) => name);
  return [
    `Draft: ${draft}`,
    `Delivery time: ${secondsToDate(deliveryTime.seconds)} (${TIME_SOURCES[deliveryTime.source]})`,
    ...(envelope.mailFrom === null ? [] : [`MAIL FROM: ${envelope.mailFrom}`]),
    ...(envelope.rcptTo.length ? [`RCPT TO: ${listed(envelope.rcptTo)}`] : []),
    ...(claimed.length ? [`Keys that were given, not fetched from DNS: ${listed(claimed)}`] : []),
  ].map((text) => ({ text }));
}

export function outline(report: Report): Section[] {
  const { bounce } = report;
  const recipes = [
    ...report.instances.map(({ m, recipe }) => ({ text: `m=${m} to m=${m - 1}`, recipe })),
    { text: 'As given', recipe: report.recipe },
  ];
  const sections: Section[] = [
    { title: 'Why', entries: whyEntries(report) },
    {
      title: 'Problems',
      entries: problems(report),
    },
    { title: 'Notices', entries: report.notices.map(({ code, message }) => ({ text: `${message} (${code})` })) },
    { title: 'Checks', entries: checks(report) },
    {
      title: 'Recipes',
      entries: recipes.flatMap(({ text, recipe }) =>
        recipe ? { text, details: recipe.steps.map(({ sentence }) => sentence) } : [],
      ),
    },
    { title: 'Other drafts', entries: report.draftNotes.map((text) => ({ text })) },
    {
      title: 'DKIM1',
      entries: report.dkim1.map(({ result, domain, selector, message, validAt, notes }) => ({
        state: result,
        text: `${domain}, selector ${selector}${message ? `: ${message}` : ''}`,
        details: [...(validAt ? [validAt.sentence] : []), ...notes],
      })),
    },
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
    { title: 'Checked with', entries: circumstances(report) },
  ];
  return sections.filter(({ entries }) => entries.length);
}
