'use client';
import { changesOf } from '@/lib/report/why';
import { useReportContext } from '../state/report-context';
import { DiagnosisArticle } from './why/diagnosis';
import { UnexplainedArticle } from './why/unexplained';
import { UnsignedHopArticle } from './why/unsigned-hop';
import { UnusableKeyArticle } from './why/unusable-key';

const MOST_SHOWN = 12;

/** Each cause with its proof, the selected check's first. */
export function WhyTab() {
  const { report, check } = useReportContext();
  const { diagnoses, unsignedChanges, unexplained, unusableKeys, sentCopy } = report;
  const hops = unsignedChanges.map(({ checks }, index) => ({
    checks,
    article: <UnsignedHopArticle key={`hop ${index}`} index={index} changes={changesOf(index, report)} />,
  }));
  const others = diagnoses.flatMap((diagnosis, index) => {
    // These are shown inside another article.
    if (diagnosis.sameAs || diagnosis.unsignedChange !== null) return [];
    const article = <DiagnosisArticle key={`diagnosis ${index}`} diagnosis={diagnosis} index={index} />;
    return { checks: diagnosis.checks, article };
  });
  const unsolved = unexplained
    ? [{ checks: unexplained.checks, article: <UnexplainedArticle key="unexplained" {...unexplained} /> }]
    : [];
  const isSelected = ({ checks }: { checks: string[] }) => Number(checks.includes(check ?? ''));
  const causes = [...hops, ...others, ...unsolved].sort((a, b) => isSelected(b) - isSelected(a));
  return (
    <div>
      {causes.slice(0, MOST_SHOWN).map(({ article }) => article)}
      {causes.length > MOST_SHOWN && (
        <p className="text-muted border-t p-3">Select another hop’s check to see the other diagnoses.</p>
      )}
      {sentCopy && <p className="p-3 not-first:border-t">{sentCopy.sentence}</p>}
      {unusableKeys.map((key) => (
        <UnusableKeyArticle key={key.name} {...key} />
      ))}
    </div>
  );
}
