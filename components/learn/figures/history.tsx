'use client';
import { GitCompareArrows } from 'lucide-react';
import { fetchExample } from '@/components/debugger/fetch-example';
import { Remark } from '@/components/debugger/remark';
import { useReportContext } from '@/components/debugger/state/report-context';
import { Verdict } from '@/components/debugger/verdict/verdict';
import { RowsView } from '@/components/debugger/views/rows-view';
import { StatusBadge } from '@/components/ui/status';
import { buildHistoryMessage, DRAFT_HISTORY, type HistorySettings } from '@/lib/lessons/history';
import { type DraftId, shortName } from '@/lib/protocol/dkim2/drafts/ids';
import { OptionDescription, Options } from './controls';
import { Figure } from './figure';
import { Pane } from './parts';

const INITIAL: HistorySettings = { sample: 'auto-submitted', draft: null };
const SAMPLES = {
  'auto-submitted': 'An automatic message',
  subdomain: 'Signed by a subdomain',
  'null-recipe': 'A null recipe',
  plain: 'Ordinary list mail',
  'old-format': 'An older format',
};
const DESCRIPTIONS = {
  'auto-submitted': 'It has an Auto-Submitted field, and was signed by software that follows draft -07.',
  subdomain: 'Its From is at author.example, and mail.author.example signed it.',
  'null-recipe': 'The list changed the body without saying how.',
  plain: 'Ann’s message through the list, using nothing on which the drafts differ.',
  'old-format': 'List mail as it looked in March 2026, under draft-clayton-dkim2-spec-08.',
};

async function loadExample(id: string): Promise<string> {
  const example = await fetchExample(id);
  if (example) return example.text();
  throw new Error('This message could not be fetched from the server. Choose another, then try it again.');
}

const build = (settings: HistorySettings) => buildHistoryMessage(settings, loadExample);

function Drafts({ onChoose }: { onChoose(id: DraftId): void }) {
  const { drafts, draft, draftNotes, message } = useReportContext().report;
  return (
    <>
      <Verdict controls={<span className="text-muted">under draft {shortName(draft)}</span>}>
        {draftNotes.map((note) => (
          <Remark key={note} Icon={GitCompareArrows}>
            {note}
          </Remark>
        ))}
      </Verdict>
      <Pane title="Its first signature, as written">
        <RowsView spec={{ kind: 'field', id: 'i1' }} label="The first signature" gutter={false} className="px-3" />
      </Pane>
      <Pane title="What each draft changed, and its result for this message">
        <ol aria-label="Drafts">
          {DRAFT_HISTORY.map(({ id, changes }) => {
            const result = drafts[id];
            return (
              <li
                key={id}
                className="has-aria-pressed:bg-sunken flex flex-wrap items-start gap-x-3 gap-y-1 px-3 py-1.5 not-first:border-t"
              >
                <button
                  type="button"
                  aria-label={`Check under ${id}`}
                  aria-pressed={id === draft}
                  disabled={!result}
                  onClick={() => onChoose(id)}
                  className="button button-small aria-pressed:border-accent aria-pressed:bg-accent aria-pressed:text-on-accent w-28 font-mono disabled:border-transparent disabled:bg-transparent disabled:opacity-100"
                >
                  {shortName(id)}
                </button>
                <span className="text-muted flex h-7 w-24 items-center text-xs">
                  {result ? <StatusBadge status={result} /> : 'another format'}
                </span>
                <div className="min-w-0 flex-[1_1_18rem] py-1">
                  <p>{changes.join('. ')}.</p>
                  {id === draft && message && <p className="wire mt-1 font-semibold">{message}</p>}
                </div>
              </li>
            );
          })}
        </ol>
      </Pane>
    </>
  );
}

export default function HistoryFigure() {
  return (
    <Figure
      id="history"
      title="One message under every draft"
      initial={INITIAL}
      build={build}
      controls={({ sample }, update) => (
        <>
          <Options
            label="Message"
            options={SAMPLES}
            value={sample}
            onChange={(sample) => update({ sample, draft: null })}
          />
          <OptionDescription>{DESCRIPTIONS[sample]}</OptionDescription>
        </>
      )}
    >
      {(_delivered, update) => <Drafts onChoose={(draft) => update({ draft })} />}
    </Figure>
  );
}
