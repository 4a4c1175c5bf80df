import { listed } from '@/lib/base/words';
import { checkName } from '@/lib/report/check-names';
import { mendsOf } from '@/lib/report/why';
import { LinkButton } from '../../remark';
import { useReportContext } from '../../state/report-context';
import { AddedTexts } from './added-text';
import { Article, CodeLink, CompareAction, type Diagnosis, Facts, HashedDifference, SuspectList } from './parts';

/** A hop's headline, then each of its changes. `index` counts in the report's `unsignedChanges`. */
export function UnsignedHopArticle({ index, changes }: { index: number; changes: Diagnosis[] }) {
  const { report, select } = useReportContext();
  const hop = report.unsignedChanges[index];
  if (!hop) return null;
  // All the changes to one hash share one proof.
  const proofs = changes.filter(({ checks }, at) => changes.findIndex((other) => other.checks[0] === checks[0]) === at);
  const facts = {
    Breaks: listed(hop.checks.map(checkName)),
    Mend: mendsOf(changes)
      .map(({ mend, section }) => `${mend} (§${section})`)
      .join(' '),
  };
  return (
    <Article title={hop.headline}>
      <ul className="flex list-disc flex-col gap-1 pl-5">
        {changes.flatMap(({ code, changes: sentences }) =>
          sentences.map((sentence) => (
            <li key={code + sentence}>
              {sentence} <CodeLink code={code} />
            </li>
          )),
        )}
      </ul>
      <AddedTexts added={hop.added} />
      <Facts facts={facts} />
      <SuspectList check={hop.checks[0]} />
      <div className="flex flex-wrap gap-x-4 gap-y-1">
        <LinkButton onClick={() => select({ tab: 'changes', unsigned: index })}>
          Show the changes and the missing recipe
        </LinkButton>
        <CompareAction check={hop.checks[0]} />
      </div>
      {proofs.map((proof) => (
        <section key={proof.checks[0]} className="flex flex-col gap-1">
          <h4 className="text-muted text-xs">The proof for the {checkName(proof.checks[0] ?? '')}</h4>
          <HashedDifference index={report.diagnoses.indexOf(proof)} title={proof.title} />
        </section>
      ))}
    </Article>
  );
}
