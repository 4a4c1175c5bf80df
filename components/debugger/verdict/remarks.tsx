'use client';
import { GitCompareArrows, History, MailWarning, Undo2, Wrench } from 'lucide-react';
import { listed } from '@/lib/base/words';
import { TIME_SOURCES } from '@/lib/report/checked-with';
import { alignmentSentence, coverageSentence } from '@/lib/report/dkim1-coverage';
import type { Report } from '@/lib/report/schema';
import { RateLimitWait } from '../rate-limit-wait';
import { LinkButton, Remark } from '../remark';
import { useReportContext } from '../state/report-context';
import type { DebuggerStore } from '../state/use-debugger-store';
import { AttachedList } from './attached-list';
import { EnvelopeOffer } from './envelope-offer';

const MOST_DKIM1_LINES = 3;

function Bounce({ store: { options, setOptions, dispatch } }: { store: DebuggerStore }) {
  const { bounce } = useReportContext().report;
  if (!bounce || options.returned) return null;
  const open = () => {
    setOptions({ returned: true });
    dispatch({ type: 'set-view', view: {} });
  };
  const sound = bounce.checks.every(({ state }) => state !== 'fail');
  return (
    <Remark Icon={Undo2}>
      This is a bounce. {sound && bounce.checks[0]?.detail} The returned{' '}
      {bounce.returned === 'headers' ? 'header' : 'message'} gives <b className="font-semibold">{bounce.result}</b>.{' '}
      <LinkButton onClick={open}>Open the returned message</LinkButton>
    </Remark>
  );
}

function KeyOffer({ onPanel }: { onPanel(id: string): void }) {
  return (
    <Remark>
      A key that is not in DNS can be given by hand.{' '}
      <LinkButton onClick={() => onPanel('keys')}>Paste a key</LinkButton>
    </Remark>
  );
}

function WithoutDkim2({ onPanel }: { onPanel(id: string): void }) {
  const {
    report: { dkim1 },
    analysis,
  } = useReportContext();
  if (!dkim1.length)
    return (
      <Remark>
        It has no DKIM1 signature either. To sign a message, open it in{' '}
        <a className="link" href="/lab">
          the lab
        </a>
        .
      </Remark>
    );
  const lacksKey = analysis.stage !== 'hashes' && dkim1.some(({ problems }) => problems[0]?.code.startsWith('key-'));
  const coverage = dkim1.map(
    ({ domain, coverage }) => `${alignmentSentence(domain, coverage)} ${coverageSentence(coverage)}`,
  );
  return (
    <>
      {lacksKey && <KeyOffer onPanel={onPanel} />}
      {[...new Set(coverage)].slice(0, MOST_DKIM1_LINES).map((sentences, index, all) => (
        <Remark key={sentences}>
          {sentences} {index === all.length - 1 && 'The message has no DKIM2 signature.'}
        </Remark>
      ))}
    </>
  );
}

/** A setting that was meant for an earlier message can fail this one. */
function KeptSettings({ store: { message, dispatch } }: { store: DebuggerStore }) {
  const { now, mailFrom, rcptTo, draft, trustNull, strict } = message.options;
  const inUse = {
    'the delivery time': now !== undefined,
    'the envelope': mailFrom !== undefined || rcptTo?.length,
    'the draft': draft,
    'strict reading': strict,
    'trusted domains': trustNull?.length,
  };
  const kept = Object.entries(inUse).flatMap(([name, isSet]) => (isSet ? name : []));
  if (message.optionsSetFor === message.id || !kept.length) return null;
  return (
    <Remark tone="text-warn">
      Kept from the last message: {listed(kept)}.{' '}
      <LinkButton onClick={() => dispatch({ type: 'reset-options' })}>Reset the settings</LinkButton>
    </Remark>
  );
}

/** True if another draft passes the message, or if its hops follow different drafts, so that none can. */
const otherDraftsHelp = ({ drafts, draftsConflict }: Report): boolean =>
  draftsConflict || Object.values(drafts).includes('pass');

/** What else a reader of the verdict must know, each with the next step. */
export function Remarks({ store, onPanel }: { store: DebuggerStore; onPanel(id: string): void }) {
  const { report, analysis, select } = useReportContext();
  const { notices, problems, deliveryTime, draftNotes, dkim1, claims } = report;
  const infos = notices.filter(({ level }) => level === 'info');
  const deciding = analysis.stage === 'hashes' ? '' : (problems[0]?.code ?? '');
  const disagreement = claims.find((claim) => claim.disagreement)?.disagreement;
  // Other drafts are mentioned only when they help to explain a failure.
  const isRefused = report.result === 'fail' || report.result === 'permerror';
  const draftNote = isRefused && otherDraftsHelp(report) ? draftNotes[0] : undefined;

  return (
    <>
      {analysis.stage !== 'done' && <RateLimitWait />}
      {infos.length > 0 && <Remark Icon={Wrench}>{infos.map(({ message }) => message).join(' ')}</Remark>}
      {deciding.startsWith('key-') && <KeyOffer onPanel={onPanel} />}
      {(deciding === 'expired' || deciding === 'future') && (
        <Remark>
          What counts is the time of delivery, taken here {TIME_SOURCES[deliveryTime.source]}.{' '}
          <LinkButton onClick={() => onPanel('settings')}>Set the delivery time</LinkButton>
        </Remark>
      )}
      {deciding === 'null-recipe' && (
        <Remark>
          A receiver may choose to accept this.{' '}
          <LinkButton onClick={() => onPanel('settings')}>Trust a domain’s null recipes</LinkButton>
        </Remark>
      )}
      {draftNote && (
        <Remark Icon={GitCompareArrows}>
          {draftNote} <LinkButton onClick={() => onPanel('drafts')}>Compare drafts</LinkButton>
        </Remark>
      )}
      {dkim1.map(
        ({ id, domain, validAt }) =>
          validAt && (
            <Remark key={id} Icon={History}>
              DKIM1 signature of {domain}: {validAt.sentence}{' '}
              <LinkButton onClick={() => select({ check: `${id}.header` })}>Go to m={validAt.m}</LinkButton>
            </Remark>
          ),
      )}
      {report.result === 'none' && <WithoutDkim2 onPanel={onPanel} />}
      <AttachedList store={store} />
      <EnvelopeOffer store={store} />
      <KeptSettings store={store} />
      <Bounce store={store} />
      {disagreement && (
        <Remark Icon={MailWarning} tone="text-warn">
          {disagreement} <LinkButton onClick={() => onPanel('more')}>See the unsigned claims</LinkButton>
        </Remark>
      )}
    </>
  );
}
