import { listed } from '@/lib/base/words';
import { checkName, fieldIdOf } from '@/lib/report/check-names';
import { Recipe } from '../../inspector/recipe';
import { useReportContext } from '../../state/report-context';
import { Article, CompareAction, type Diagnosis, Facts, HashedDifference, TxtRecord } from './parts';

/** One cause that is not a hop's change: a signer's mistake, a mangled key, or damage from copying the message. */
export function DiagnosisArticle({ diagnosis, index }: { diagnosis: Diagnosis; index: number }) {
  const { report } = useReportContext();
  const { code, title, explanation, blame, mend, section, checks, hasDiff, record } = diagnosis;
  const equivalents = report.diagnoses.filter(
    (other) => other.sameAs === code && other.checks.some((check) => checks.includes(check)),
  );
  const rebuilt = report.instances.find(({ id }) => id === fieldIdOf(checks[0] ?? ''));
  const reviser = code.startsWith('recipe') ? report.instances.find(({ m }) => m - 1 === rebuilt?.m) : undefined;
  const facts = {
    Where: blame,
    Breaks: listed(checks.map(checkName)),
    // The advice ends with the record to publish, which gets a box of its own below.
    Mend: record ? mend.replace(record.text, '') : `${mend} (§${section})`,
    Or: equivalents.map((other) => `${other.title} (${other.code}): the octets would be the same.`).join(' '),
  };
  return (
    <Article title={title} code={code}>
      <p>{explanation}</p>
      {reviser?.recipe && (
        <Recipe id={reviser.id} title={`The recipe of m=${reviser.m}, as written`} recipe={reviser.recipe} />
      )}
      {hasDiff && <HashedDifference index={index} title={title} />}
      <Facts facts={facts} />
      {record && <TxtRecord text={record.text} what="the record to publish" />}
      {!reviser && !code.startsWith('key') && (
        <div>
          <CompareAction check={checks[0]} />
        </div>
      )}
    </Article>
  );
}
