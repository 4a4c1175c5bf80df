'use client';
import { useReportContext } from '@/components/debugger/state/report-context';
import { RowsView } from '@/components/debugger/views/rows-view';
import { capitalized } from '@/lib/base/words';
import { buildWhyMessage, type WhySettings } from '@/lib/lessons/why';
import { RESULT_MEANINGS } from '@/lib/reference/results';
import { OptionDescription, Options } from './controls';
import { Figure } from './figure';
import { Pane, ResultCard, SideBySide } from './parts';

const INITIAL: WhySettings = { journey: 'direct' };
const JOURNEYS = { direct: 'Straight to Bo', list: 'Through a list', replay: 'Replayed to a stranger' };
const DESCRIPTIONS = {
  direct: 'Ann sends Bo a copy, and nothing touches it on the way.',
  list: 'Ann writes to a list, which tags the Subject, adds a footer and sends the message on to Bo.',
  replay: 'Someone takes Bo’s copy and sends it, without changing an octet, to a person Ann never wrote to.',
};

function Comparison() {
  const { dkim1, result, problems, envelope, revisions } = useReportContext().report;
  const m = revisions.at(-1)?.m ?? null;
  return (
    <>
      <SideBySide>
        {dkim1.map(({ id, result, message, validAt }) => (
          <ResultCard key={id} title="DKIM1" status={result}>
            <p>{message ? `${capitalized(message)}.` : 'The signature and the body hash both hold.'}</p>
            {validAt && (
              <p className="text-muted">Ann’s signature does hold on the original, which DKIM2 can rebuild.</p>
            )}
          </ResultCard>
        ))}
        <ResultCard title="DKIM2" status={result}>
          <p>{problems[0]?.detail ?? RESULT_MEANINGS[result]}</p>
        </ResultCard>
      </SideBySide>
      <Pane
        title={revisions.length > 1 ? 'What the list changed' : 'The message as delivered'}
        aside={<span className="wire text-muted">RCPT TO {envelope.rcptTo.join(', ')}</span>}
      >
        <RowsView spec={{ kind: 'changes', m }} label="The message" className="max-h-[36rem]" />
      </Pane>
    </>
  );
}

export default function WhyFigure() {
  return (
    <Figure
      id="why"
      title="One message, signed both ways"
      initial={INITIAL}
      build={buildWhyMessage}
      controls={({ journey }, update) => (
        <>
          <Options label="Journey" options={JOURNEYS} value={journey} onChange={(journey) => update({ journey })} />
          <OptionDescription>{DESCRIPTIONS[journey]}</OptionDescription>
        </>
      )}
    >
      {() => <Comparison />}
    </Figure>
  );
}
