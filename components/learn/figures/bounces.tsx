'use client';
import { Findings } from '@/components/debugger/inspector/parts';
import { useReportContext } from '@/components/debugger/state/report-context';
import { RowsView } from '@/components/debugger/views/rows-view';
import { type BouncesSettings, buildBouncesMessage } from '@/lib/lessons/bounces';
import { Options, Toggle } from './controls';
import { Figure } from './figure';
import { Pane, ResultCard, SideBySide } from './parts';

const INITIAL: BouncesSettings = { signer: 'reader.example', to: 'list', returns: 'message', altered: false };
const SIGNERS = { 'reader.example': 'Bo’s provider', 'spammer.example': 'A spammer' };
const RECIPIENTS = { list: 'The list', author: 'Ann' };
const WORST_FIRST = ['fail', 'unchecked', 'pass'] as const;
const RETURNS = { message: 'The message', headers: 'Its header' };

function Bounce() {
  const { bounce, result, message, signatures } = useReportContext().report;
  if (!bounce) return null;
  const states = bounce.checks.map(({ state }) => state);
  const worst = WORST_FIRST.find((state) => states.includes(state)) ?? 'unchecked';
  const verifies = bounce.result === 'pass' ? 'Its own signatures and hashes verify.' : null;
  return (
    <>
      <SideBySide>
        <ResultCard title="The bounce’s own signature" status={result}>
          <p>
            {message ??
              `${signatures[0]?.domain} did send this. That does not prove that it ever received the returned message.`}
          </p>
        </ResultCard>
        <ResultCard title="What it returns" status={bounce.result}>
          <p>{bounce.message ?? verifies}</p>
        </ResultCard>
      </SideBySide>
      <ResultCard title="Do the two belong together?" status={worst}>
        <Findings checks={bounce.checks} />
      </ResultCard>
      <Pane title="The bounce as delivered">
        <RowsView spec={{ kind: 'message', m: null }} label="The bounce" className="max-h-80" />
      </Pane>
    </>
  );
}

export default function BouncesFigure() {
  return (
    <Figure
      id="bounces"
      title="Is this bounce real?"
      initial={INITIAL}
      build={buildBouncesMessage}
      controls={({ signer, to, returns, altered }, update) => (
        <>
          <Options label="Signed by" options={SIGNERS} value={signer} onChange={(signer) => update({ signer })} />
          <Options label="Sent to" options={RECIPIENTS} value={to} onChange={(to) => update({ to })} />
          <Options label="Returning" options={RETURNS} value={returns} onChange={(returns) => update({ returns })} />
          <Toggle label="With a forged Subject" value={altered} onChange={(altered) => update({ altered })} />
        </>
      )}
    >
      {() => <Bounce />}
    </Figure>
  );
}
