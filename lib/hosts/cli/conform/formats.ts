import { visibleText } from '../../../base/visible.ts';
import { count } from '../../../base/words.ts';
import { paint } from '../terminal.ts';
import type { CaseOutcome } from './run-cases.ts';

/** Each part returns the text to print, so that a slow run shows its results as they come. */
interface Format {
  start?(total: number): string;
  outcome?(outcome: CaseOutcome, number: number): string;
  end?(outcomes: readonly CaseOutcome[]): string;
}

const countOf = (outcomes: readonly CaseOutcome[], wanted: CaseOutcome['state']): number =>
  outcomes.filter(({ state }) => state === wanted).length;

const detailLines = (details: Record<string, string>): string =>
  Object.entries(details)
    .map(([label, text]) => `  ${label.padEnd(8)}${visibleText(text)}\n`)
    .join('');

function skippedLines(outcomes: readonly CaseOutcome[]): string[] {
  const byReason = new Map<string, string[]>();
  for (const outcome of outcomes) {
    if (outcome.state !== 'skipped') continue;
    byReason.set(outcome.reason, [...(byReason.get(outcome.reason) ?? []), outcome.name]);
  }
  return [...byReason].map(([reason, names]) => {
    const which = names.length === 1 ? names[0] : count(names.length, 'case');
    return `${paint('SKIPPED', 'unchecked')} ${which}: ${reason}\n`;
  });
}

const text: Format = {
  outcome(outcome) {
    if (outcome.state !== 'disagrees') return '';
    return `${paint('DISAGREES', 'fail')} ${outcome.name}: ${outcome.summary}\n${detailLines(outcome.details)}\n`;
  },
  end(outcomes) {
    const totals = [
      `${countOf(outcomes, 'agrees')} agreed`,
      `${countOf(outcomes, 'disagrees')} disagreed`,
      `${countOf(outcomes, 'skipped')} skipped`,
    ];
    return `${skippedLines(outcomes).join('')}${count(outcomes.length, 'case')}: ${totals.join(', ')}.\n`;
  },
};

const tap: Format = {
  start: (total) => `TAP version 13\n1..${total}\n`,
  outcome(outcome, number) {
    const point = `ok ${number} - ${outcome.name}`;
    if (outcome.state === 'agrees') return `${point}\n`;
    if (outcome.state === 'skipped') return `${point} # SKIP ${outcome.reason}\n`;
    // A JSON string is a YAML string too.
    const yaml = Object.entries({ message: outcome.summary, ...outcome.details }).map(
      ([label, value]) => `  ${label}: ${JSON.stringify(visibleText(value))}\n`,
    );
    return `not ${point}\n  ---\n${yaml.join('')}  ...\n`;
  },
};

const escapeXml = (value: string): string =>
  value.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`).replace(/[\ufffe\uffff]/g, '\ufffd');

function junitContent(outcome: CaseOutcome): string {
  if (outcome.state === 'agrees') return '';
  if (outcome.state === 'skipped') return `<skipped message="${escapeXml(outcome.reason)}"/>`;
  return `<failure message="${escapeXml(outcome.summary)}">\n${escapeXml(detailLines(outcome.details))}</failure>`;
}

const junit: Format = {
  end(outcomes) {
    const [failures, skipped] = [countOf(outcomes, 'disagrees'), countOf(outcomes, 'skipped')];
    return [
      '<?xml version="1.0" encoding="UTF-8"?>',
      '<testsuites>',
      `<testsuite name="DKIM2 test pack" tests="${outcomes.length}" failures="${failures}" errors="0" skipped="${skipped}">`,
      ...outcomes.map(
        (outcome) =>
          `<testcase classname="dkim2" name="${escapeXml(outcome.name)}">${junitContent(outcome)}</testcase>`,
      ),
      '</testsuite>',
      '</testsuites>\n',
    ].join('\n');
  },
};

export const FORMATS = { text, tap, junit };
