import { listed } from '@/lib/base/words';
import { blameFor } from '@/lib/report/blame';
import { checkName } from '@/lib/report/check-names';
import type { Report } from '@/lib/report/schema';
import { Disclosure } from '../../../ui/disclosure';
import { useReportContext } from '../../state/report-context';
import { Article, CodeLink, CompareAction, SuspectList } from './parts';

export function UnexplainedArticle({
  checks,
  hints,
  tried,
  exhausted,
  cancelled,
  nextStep,
}: NonNullable<Report['unexplained']>) {
  const { report } = useReportContext();
  const oneOfEachFault = checks.filter(
    (check) => blameFor(report, check)?.checks.find((each) => checks.includes(each)) === check,
  );
  return (
    <Article title={`No known mistake explains the ${listed(checks.map(checkName), 4)}`}>
      <p className="text-muted">What follows narrows it down, and is not proof.</p>
      {hints.map((hint) => (
        <p key={hint}>{hint}</p>
      ))}
      {oneOfEachFault.map((check) => (
        <SuspectList key={check} check={check} />
      ))}
      {exhausted && <p className="text-warn">The search reached its limit of work before everything was tried.</p>}
      {cancelled && <p className="text-warn">The search was cancelled before everything was tried.</p>}
      <div>
        <CompareAction check={nextStep.check} />
      </div>
      <Disclosure summary={`Tried without a match (${tried.length})`} open>
        <ul className="flex flex-wrap gap-x-3 gap-y-1.5">
          {tried.map((code) => (
            <li key={code}>
              <CodeLink code={code} />
            </li>
          ))}
        </ul>
      </Disclosure>
    </Article>
  );
}
