'use client';
import { listed } from '@/lib/base/words';
import { anchors } from '@/lib/reference/tags';
import { checkName, subjectOf } from '@/lib/report/names';
import type { Report } from '@/lib/report/schema';
import { Disclosure } from '../../ui/disclosure';
import { Recipe } from '../inspector/recipe';
import { ReferenceLink } from '../reference-link';
import { Action } from '../remark';
import { useInspection } from '../state/inspection';
import { RowsView } from './rows-view';

function Diagnosis({ diagnosis, index }: { diagnosis: Report['diagnoses'][number]; index: number }) {
  const { report, select } = useInspection();
  const { code, title, explanation, blame, mend, section, checks, hasDiff } = diagnosis;
  const twins = report.diagnoses.filter(
    (other) => other.sameAs === code && other.checks.some((check) => checks.includes(check)),
  );
  const rebuilt = report.instances.find(({ id }) => id === subjectOf(checks[0] ?? ''));
  const reviser = code.startsWith('recipe') ? report.instances.find(({ m }) => m - 1 === rebuilt?.m) : undefined;
  const facts = {
    Where: blame,
    Breaks: listed(checks.map(checkName)),
    Mend: `${mend} (§${section})`,
    ...(twins.length && {
      Or: twins.map((twin) => `${twin.title} (${twin.code}): the octets would be the same.`).join(' '),
    }),
  };
  return (
    <article className="flex flex-col gap-2 p-3 not-first:border-t">
      <div className="flex flex-wrap items-baseline gap-x-3">
        <h3 className="text-base font-semibold">{title}</h3>
        <ReferenceLink anchor={anchors.mistake(code)} className="link font-mono text-xs">
          {code}
        </ReferenceLink>
      </div>
      <p className="wrap-anywhere">{explanation}</p>
      {reviser?.recipe && (
        <Recipe id={reviser.id} title={`The recipe of m=${reviser.m}, as written`} recipe={reviser.recipe} />
      )}
      {hasDiff && (
        <div className="overflow-hidden rounded-md border">
          <div className="bg-sunken flex flex-wrap gap-x-4 border-b px-3 py-1 text-xs">
            <span className="text-fail">− what the draft says to hash, from this message</span>
            <span className="text-pass">+ what the signer hashed</span>
          </div>
          <RowsView spec={{ kind: 'diagnosis', index }} label={`Difference: ${title}`} className="max-h-64" />
        </div>
      )}
      <dl className="grid grid-cols-[auto_1fr] gap-x-3 gap-y-1">
        {Object.entries(facts).map(([name, value]) => (
          <div key={name} className="contents">
            <dt className="text-muted">{name}</dt>
            <dd className="wrap-anywhere">{value}</dd>
          </div>
        ))}
      </dl>
      {!reviser && (
        <div>
          <Action onClick={() => select({ tab: 'compare', check: checks[0] })}>
            Compare with what your own code hashed
          </Action>
        </div>
      )}
    </article>
  );
}

function Unexplained({ checks, hints, tried, exhausted }: NonNullable<Report['unexplained']>) {
  const { select } = useInspection();
  return (
    <article className="flex flex-col gap-2 p-3 not-first:border-t">
      <h3 className="text-base font-semibold">No known mistake explains the {listed(checks.map(checkName), 4)}</h3>
      <p className="text-muted">What follows narrows it down, and is not proof.</p>
      {hints.map((hint) => (
        <p key={hint}>{hint}</p>
      ))}
      {exhausted && <p className="text-warn">The search reached its limit of work before everything was tried.</p>}
      <div>
        <Action onClick={() => select({ tab: 'compare', check: checks[0] })}>
          Compare with what your own code hashed
        </Action>
      </div>
      <Disclosure summary={`Tried without a match (${tried.length})`} open>
        <ul className="flex flex-wrap gap-x-3 gap-y-1.5 font-mono text-xs">
          {tried.map((code) => (
            <li key={code}>
              <ReferenceLink anchor={anchors.mistake(code)}>{code}</ReferenceLink>
            </li>
          ))}
        </ul>
      </Disclosure>
    </article>
  );
}

const MOST_SHOWN = 12;

/** Each diagnosis with its proof, the selected check's first. */
export function WhyTab() {
  const { report, check } = useInspection();
  const isSelected = (checks: readonly string[] = []) => checks.includes(check ?? '');
  const diagnoses = [...report.diagnoses.entries()]
    .filter(([, { sameAs }]) => !sameAs)
    .sort(([, a], [, b]) => Number(isSelected(b.checks)) - Number(isSelected(a.checks)));
  const unexplained = report.unexplained && <Unexplained {...report.unexplained} />;
  const leads = isSelected(report.unexplained?.checks);
  return (
    <div>
      {leads && unexplained}
      {diagnoses.slice(0, MOST_SHOWN).map(([index, diagnosis]) => (
        <Diagnosis key={index} diagnosis={diagnosis} index={index} />
      ))}
      {diagnoses.length > MOST_SHOWN && (
        <p className="text-muted border-t p-3">Select another hop’s check to see the other diagnoses.</p>
      )}
      {!leads && unexplained}
    </div>
  );
}
