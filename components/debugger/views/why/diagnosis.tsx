import { listed } from '@/lib/base/words';
import { blameFor } from '@/lib/report/blame';
import { checkName } from '@/lib/report/check-names';
import { alternativesOf, repairFor } from '@/lib/report/why';
import { Recipe } from '../../inspector/recipe';
import { RecipeRepair } from '../../recipe-repair';
import { useReportContext } from '../../state/report-context';
import { AddedTexts } from './added-text';
import {
  Article,
  CodeLink,
  CompareAction,
  type Diagnosis,
  Facts,
  HashedDifference,
  SuspectList,
  TxtRecord,
} from './parts';

/** The causes that would give the same octets. */
function Alternatives({ alternatives }: { alternatives: Diagnosis[] }) {
  if (!alternatives.length) return null;
  return (
    <section className="flex flex-col gap-1">
      <h4 className="text-muted">The octets would be the same if:</h4>
      <ul className="flex list-disc flex-col gap-1 pl-5">
        {alternatives.map(({ code, title, changes }) => (
          <li key={code + changes[0]}>
            {changes.join(' ') || `${title}.`} <CodeLink code={code} />
          </li>
        ))}
      </ul>
      <AddedTexts added={alternatives.flatMap(({ added }) => added)} />
    </section>
  );
}

/** One cause that is not a relay's change: a signer's mistake, a mangled key, or damage from copying the message. */
export function DiagnosisArticle({ diagnosis, index }: { diagnosis: Diagnosis; index: number }) {
  const { report } = useReportContext();
  const { code, title, explanation, blame, mend, section, checks, hasDiff, record } = diagnosis;
  const entry = blameFor(report, checks[0]);
  const reviser = code.startsWith('recipe') ? report.instances.find(({ m }) => m === entry?.recipe) : undefined;
  const repair = repairFor(diagnosis, report);
  const facts = {
    Where: blame,
    Breaks: listed(checks.map(checkName)),
    // The advice ends with the record to publish, which gets a box of its own below.
    Mend: record ? mend.replace(record.text, '') : `${mend} (§${section})`,
  };
  return (
    <Article title={title} code={code}>
      <p>{explanation}</p>
      {repair && <RecipeRepair repair={repair} />}
      {!repair && reviser?.recipe && (
        <Recipe id={reviser.id} title={`The recipe of m=${reviser.m}, as written`} recipe={reviser.recipe} />
      )}
      {hasDiff && <HashedDifference index={index} title={title} />}
      <Facts facts={facts} />
      {record && <TxtRecord text={record.text} what="the record to publish" />}
      <Alternatives alternatives={alternativesOf(diagnosis, report)} />
      <SuspectList check={checks[0]} />
      {!reviser && !code.startsWith('key') && (
        <div>
          <CompareAction check={checks[0]} />
        </div>
      )}
    </Article>
  );
}
