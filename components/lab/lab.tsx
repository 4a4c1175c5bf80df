'use client';
import { ArrowDown, KeyRound, Package } from 'lucide-react';
import { useState } from 'react';
import { routeHops } from '@/lib/lab/route';
import { LinkButton, Remark } from '../debugger/remark';
import { ReportProvider } from '../debugger/state/report-context';
import { useAnalysis } from '../debugger/state/use-analysis';
import { usePageInput } from '../debugger/state/use-page-input';
import { NotKeptAlert } from '../documents/not-kept-alert';
import { Alert } from '../ui/alert';
import { SiteHeader } from '../ui/site-header';
import { StatusBadge } from '../ui/status';
import { Builder } from './builder';
import type { WantedKey } from './key-form';
import { KeysDialog } from './keys-dialog';
import { MissingKeysAlert } from './missing-keys-alert';
import { Results } from './results';
import { VALUE_LABELS } from './state/lab-document';
import { missingKeys } from './state/missing-keys';
import { useBuild } from './state/use-build';
import { type LabControls, useLabState } from './state/use-lab-state';
import { useOwnKeys } from './state/use-own-keys';
import { TestPackDialog } from './test-pack-dialog';

const showResult = () => document.getElementById('result')?.scrollIntoView();

function Introduction({ controls }: { controls: LabControls }) {
  const { undo, error, lost, atRisk, startOver, undoLastStep } = controls;
  return (
    <>
      <div className="flex items-start gap-2">
        <div className="min-w-0 flex-1">
          <h1 className="text-lg font-semibold">Build a chain, then break it</h1>
          <p className="text-muted">Each hop can edit and sign, here in your browser.</p>
        </div>
        <button type="button" className="button button-quiet button-small" onClick={startOver}>
          Start over
        </button>
      </div>
      {undo && (
        <Remark>
          <span role="status">{undo.undoNote}</span> <LinkButton onClick={undoLastStep}>Undo</LinkButton>
        </Remark>
      )}
      {error && <Alert>{error}</Alert>}
      <NotKeptAlert lost={lost} atRisk={atRisk} labels={VALUE_LABELS} />
    </>
  );
}

export function Lab() {
  const keyring = useOwnKeys();
  const controls = useLabState(keyring.keys);
  const { lab, view, setView } = controls;
  const { built, building } = useBuild(controls.status === 'ready' ? lab : null, keyring.keys, controls.visit);
  const hops = built?.sourceInfo ? routeHops(lab.hops, built.sourceInfo) : [];
  const missing = missingKeys(hops, lab.keyNames, keyring.keys);
  const job = missing.length ? null : (built?.job ?? null);
  const { client, analysis: latest, failure } = useAnalysis(job);
  const dragging = usePageInput(controls.paste, controls.openFiles);
  const [keysFor, setKeysFor] = useState<WantedKey | null>(null);
  const [showsPack, setShowsPack] = useState(false);

  const analysis = job && !failure ? latest : null;
  const stale = building || analysis?.job !== job;
  const settled = !stale && analysis?.stage === 'done';
  const failedHop = hops.find(({ id }) => id === built?.failure?.id);
  const hopFailure = failedHop && `Hop ${failedHop.number} cannot sign. ${built?.failure?.message}`;
  const problem = built?.refusal ?? hopFailure ?? failure;
  const isUnsigned = Boolean(problem) || missing.length > 0;
  const progress = isUnsigned ? 'Not signed' : 'Checking…';

  return (
    <div className={`min-h-dvh ${dragging ? 'outline-accent outline-4 -outline-offset-4 outline-dashed' : ''}`}>
      <SiteHeader current="Lab">
        <button
          type="button"
          className="button"
          onClick={() => setKeysFor(missing[0] ?? { domain: hops[0]?.domain ?? '' })}
        >
          <KeyRound size={15} aria-hidden />
          Keys{keyring.keys.length > 0 && ` (${keyring.keys.length})`}
        </button>
        <button type="button" className="button" onClick={() => setShowsPack(true)}>
          <Package size={15} aria-hidden />
          Download a test pack
        </button>
      </SiteHeader>
      <main className="mx-auto grid max-w-[1600px] grid-cols-1 items-start gap-4 px-3 py-3 sm:px-5 lg:grid-cols-[30rem_minmax(0,1fr)]">
        <div className="flex flex-col gap-2 max-lg:**:scroll-mb-16">
          <Introduction controls={controls} />
          <Builder
            key={controls.formKey}
            controls={controls}
            hops={hops}
            built={built}
            report={analysis?.report ?? null}
            stale={!settled}
            onKeys={(domain) => setKeysFor({ domain })}
            onView={setView}
          />
          <div className="card sticky bottom-2 flex items-center justify-between px-3 py-2 shadow-lg lg:hidden">
            {settled ? <StatusBadge status={analysis.report.result} /> : progress}
            <button type="button" className="link flex items-center gap-1" onClick={showResult}>
              {isUnsigned ? 'See why' : 'See the result'}
              <ArrowDown size={14} aria-hidden />
            </button>
          </div>
        </div>
        <div
          id="result"
          className="flex flex-col gap-3 lg:sticky lg:top-3 lg:h-[calc(100dvh-4.6rem)] lg:overflow-y-auto"
        >
          {problem && <Alert>{problem}</Alert>}
          {missing.length > 0 && (
            <MissingKeysAlert
              missing={missing}
              onImport={() => setKeysFor(missing[0] ?? null)}
              onUsePracticeKeys={controls.forgetMissingKeys}
            />
          )}
          {!isUnsigned && !analysis && (
            <p role="status" className="card text-muted p-6 text-center">
              Signing and checking the chain…
            </p>
          )}
          {analysis && (
            <ReportProvider client={client} analysis={analysis} view={view} onView={setView}>
              <Results stale={stale} />
            </ReportProvider>
          )}
        </div>
      </main>
      {keysFor !== null && (
        <KeysDialog
          wanted={keysFor}
          keyring={keyring}
          hops={hops}
          controls={controls}
          onClose={() => setKeysFor(null)}
        />
      )}
      {showsPack && <TestPackDialog onClose={() => setShowsPack(false)} />}
    </div>
  );
}
