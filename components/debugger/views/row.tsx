'use client';
import { UnfoldVertical } from 'lucide-react';
import type { Author, Piece, Row } from '@/lib/views/rows';
import { useHighlight } from '../state/highlight';

const KINDS: Record<Row['kind'], string> = {
  plain: '',
  muted: 'text-muted',
  added: 'bg-pass-soft [&_mark]:bg-pass-mark',
  removed: 'bg-fail-soft [&_mark]:bg-fail-mark',
  fold: '',
  summary: 'px-3 py-1 break-normal font-sans text-sm',
  subheading: 'px-3 pt-2 pb-1 font-sans text-xs font-semibold',
  heading: 'eyebrow px-3 pt-2 pb-1 font-sans',
  note: 'text-muted break-normal px-3 py-1 font-sans',
};

const SIGNS: Partial<Record<Row['kind'], string>> = { added: '+', removed: '−' };

/** Mail is only ever put on the page as text nodes. */
export function Pieces({ pieces }: { pieces: readonly Piece[] }) {
  const highlight = useHighlight();
  return pieces.map(({ text, escape: isEscape, changed, ref }, index) => {
    if (!isEscape && !changed && !ref) return text;
    const Element = changed ? 'mark' : 'span';
    return (
      <Element
        key={index}
        className={`rounded-xs ${isEscape && !changed ? 'text-accent' : 'text-inherit'}`}
        {...highlight(ref)}
      >
        {text}
      </Element>
    );
  });
}

const TEXT_KINDS: Row['kind'][] = ['summary', 'heading', 'subheading', 'note'];

/** Set apart by its font and frame, so that it cannot be taken for the mail's own text. */
function Note({ text }: { text: string | undefined }) {
  if (!text) return null;
  return (
    <span className="bg-panel text-muted ml-2 rounded border box-decoration-clone px-1 font-sans text-xs font-normal break-normal select-none">
      {text}
    </span>
  );
}

function AuthorMark({ author }: { author: Author | undefined }) {
  if (!author) return null;
  return (
    <span
      title={author.sentence}
      data-author={author.label}
      className={`w-16 shrink-0 truncate border-l-2 px-1.5 font-sans text-xs leading-5 select-none @lg:w-36 ${author.isLater ? 'border-accent bg-accent-soft text-ink' : 'text-muted'}`}
    >
      {author.label}
      <span className="@max-lg:hidden"> {author.domain}</span>
    </span>
  );
}

export function RowLine({ row, gutter, onOpen }: { row: Row; gutter: boolean; onOpen(fold: string): void }) {
  const highlight = useHighlight()(row.ref);
  const { kind, label, pieces, fold, note, author } = row;
  if (TEXT_KINDS.includes(kind)) {
    return (
      <div className={KINDS[kind]} data-kind={kind}>
        {pieces[0]?.text}
        <Note text={note} />
      </div>
    );
  }
  if (fold) {
    return (
      <button
        type="button"
        onClick={() => onOpen(fold)}
        className="bg-sunken text-muted hover:text-ink flex h-6 w-full items-center gap-2 pl-5 font-sans text-xs -outline-offset-2"
        {...highlight}
      >
        <UnfoldVertical size={13} className="shrink-0" aria-hidden />
        <span className="truncate">{pieces[0]?.text}</span>
      </button>
    );
  }
  return (
    <div className={`flex min-h-5 ${KINDS[kind]}`} data-kind={kind} {...highlight}>
      {gutter && (
        <span className="text-muted flex shrink-0 select-none">
          <span className="min-w-8 pl-1 text-right text-xs leading-5 sm:min-w-10">{label}</span>
          <span className="w-5 text-center">{SIGNS[kind]}</span>
        </span>
      )}
      <span className="min-w-0 flex-1 pr-2 whitespace-pre-wrap" dir="ltr">
        <Pieces pieces={pieces} />
        <Note text={note} />
      </span>
      <AuthorMark author={author} />
    </div>
  );
}
