'use client';
import { GitCompareArrows, History, MailWarning, Undo2, Wrench } from 'lucide-react';
import { listed } from '@/lib/base/words';
import { TIME_SOURCES } from '@/lib/report/outline';
import { Alert } from '../ui/alert';
import { StatusBadge } from '../ui/status';
import { Action, Remark } from './remark';
import { useInspection } from './state/inspection';
import type { Workspace } from './state/use-work';

const REPAIRS =
  /^(?:line-endings|byte-order-mark|leading-text|mbox|smtp-transcript|quoted|double-spaced|no-break-spaces)$/;

const MOST_DKIM1_LINES = 4;

function Bounce({ workspace: { work, update } }: { workspace: Workspace }) {
  const { bounce } = useInspection().report;
  if (!bounce || work.options.returned) return null;
  const sound = bounce.checks.every(({ state }) => state !== 'fail');
  return (
    <Remark Icon={Undo2}>
      This is a bounce. {sound && bounce.checks[0]?.detail} The returned{' '}
      {bounce.returned === 'headers' ? 'header' : 'message'} gives <b className="font-semibold">{bounce.result}</b>.{' '}
      <Action onClick={() => update({ options: { ...work.options, returned: true }, view: {} })}>
        Open the returned message
      </Action>
    </Remark>
  );
}

function WithoutDkim2({ onPanel }: { onPanel(id: string): void }) {
  const {
    report: { dkim1 },
    outcome,
  } = useInspection();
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
  if (outcome.stage === 'hashes') return null;
  return dkim1.slice(0, MOST_DKIM1_LINES).map(({ id, domain, result, message, problems }) => (
    <p key={id} className="text-[15px] wrap-anywhere">
      <strong className="font-semibold">DKIM1 by {domain}:</strong> <StatusBadge status={result} />{' '}
      {message && `${message}.`}{' '}
      {problems[0]?.code.startsWith('key-') && <Action onClick={() => onPanel('keys')}>Paste a key</Action>}
    </p>
  ));
}

/** A setting that was meant for an earlier message can fail this one. */
function KeptSettings({ workspace: { work, update } }: { workspace: Workspace }) {
  const { now, mailFrom, rcptTo, draft, trustNull } = work.options;
  const inUse = {
    'the delivery time': now !== undefined,
    'the envelope': mailFrom !== undefined || rcptTo?.length,
    'the draft': draft,
    'trusted domains': trustNull?.length,
  };
  const kept = Object.entries(inUse).flatMap(([name, isSet]) => (isSet ? name : []));
  if (!work.keptOptions || !kept.length) return null;
  return (
    <Remark tone="text-warn">
      Kept from the last message: {listed(kept)}.{' '}
      <Action onClick={() => update({ options: {} })}>Reset the settings</Action>
    </Remark>
  );
}

/** What else a reader of the verdict must know, each with the next step. */
export function Remarks({ workspace, onPanel }: { workspace: Workspace; onPanel(id: string): void }) {
  const { report, outcome, select } = useInspection();
  const { notices, problems, deliveryTime, draftNotes, dkim1, claims } = report;
  const repairs = notices.filter(({ code }) => REPAIRS.test(code));
  const deciding = outcome.stage === 'hashes' ? '' : (problems[0]?.code ?? '');
  const disagreement = claims.find((claim) => claim.disagreement)?.disagreement;
  // A pass under the current draft needs no word on older ones, unless the hops disagree.
  const draftNote =
    report.result === 'pass' || report.result === 'none' || report.result === 'incomplete'
      ? undefined
      : draftNotes.find((note) => /passes|different/.test(note));
  return (
    <>
      {repairs.length > 0 && <Remark Icon={Wrench}>{repairs.map(({ message }) => message).join(' ')}</Remark>}
      {notices
        .filter((notice) => !repairs.includes(notice))
        .map(({ code, message }) =>
          code === 'headers-only' || code === 'fragment' ? (
            <Remark key={code}>{message}</Remark>
          ) : (
            <Alert key={code}>{message}</Alert>
          ),
        )}
      {deciding.startsWith('key-') && (
        <Remark>
          A key that is not in DNS can be given by hand. <Action onClick={() => onPanel('keys')}>Paste a key</Action>
        </Remark>
      )}
      {(deciding === 'expired' || deciding === 'future') && (
        <Remark>
          What counts is the time of delivery, taken here {TIME_SOURCES[deliveryTime.source]}.{' '}
          <Action onClick={() => onPanel('settings')}>Set the delivery time</Action>
        </Remark>
      )}
      {deciding === 'null-recipe' && (
        <Remark>
          A receiver may choose to accept this.{' '}
          <Action onClick={() => onPanel('settings')}>Trust a domain’s null recipes</Action>
        </Remark>
      )}
      {draftNote && (
        <Remark Icon={GitCompareArrows}>
          {draftNote} <Action onClick={() => onPanel('drafts')}>Compare drafts</Action>
        </Remark>
      )}
      {dkim1.map(
        ({ id, domain, validAt }) =>
          validAt && (
            <Remark key={id} Icon={History}>
              DKIM1 signature of {domain}: {validAt.sentence}{' '}
              <Action onClick={() => select({ check: `${id}.header` })}>Go to m={validAt.m}</Action>
            </Remark>
          ),
      )}
      {report.result === 'none' && <WithoutDkim2 onPanel={onPanel} />}
      <KeptSettings workspace={workspace} />
      <Bounce workspace={workspace} />
      {disagreement && (
        <Remark Icon={MailWarning} tone="text-warn">
          {disagreement} <Action onClick={() => onPanel('more')}>See the unsigned claims</Action>
        </Remark>
      )}
    </>
  );
}
