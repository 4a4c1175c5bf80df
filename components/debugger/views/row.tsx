'use client';
import { UnfoldVertical } from 'lucide-react';
import type { Piece, Row } from '@/lib/inspect/rows';
import { useLighting } from '../state/lit';

const KINDS: Record<Row['kind'], string> = {
  plain: '',
  muted: 'text-muted',
  added: 'bg-pass-soft [&_mark]:bg-pass-mark',
  removed: 'bg-fail-soft [&_mark]:bg-fail-mark',
  fold: '',
  heading: 'eyebrow px-3 pt-2 pb-1 font-sans',
  note: 'text-muted px-3 py-1 font-sans',
};

const SIGNS: Partial<Record<Row['kind'], string>> = { added: '+', removed: '−' };

/** Mail is only ever put on the page as text nodes. */
export function Pieces({ pieces }: { pieces: readonly Piece[] }) {
  const lighting = useLighting();
  return pieces.map(({ text, escape: isEscape, changed, ref }, index) => {
    if (!isEscape && !changed && !ref) return text;
    const Element = changed ? 'mark' : 'span';
    return (
      <Element
        key={index}
        className={`rounded-xs ${isEscape && !changed ? 'text-accent' : 'text-inherit'}`}
        {...lighting(ref)}
      >
        {text}
      </Element>
    );
  });
}

export function RowLine({ row, gutter, onOpen }: { row: Row; gutter: boolean; onOpen(fold: string): void }) {
  const lighting = useLighting()(row.ref);
  const { kind, label, pieces, fold } = row;
  if (kind === 'heading' || kind === 'note') return <div className={KINDS[kind]}>{pieces[0]?.text}</div>;
  if (fold) {
    return (
      <button
        type="button"
        onClick={() => onOpen(fold)}
        className="bg-sunken text-muted hover:text-ink flex h-6 w-full items-center gap-2 pl-5 font-sans text-xs -outline-offset-2"
        {...lighting}
      >
        <UnfoldVertical size={13} aria-hidden />
        {pieces[0]?.text}
      </button>
    );
  }
  return (
    <div className={`flex min-h-5 ${KINDS[kind]}`} data-kind={kind} {...lighting}>
      {gutter && (
        <span className="text-muted flex shrink-0 select-none">
          <span className="min-w-8 pl-1 text-right text-xs leading-5 sm:min-w-10">{label}</span>
          <span className="w-5 text-center">{SIGNS[kind]}</span>
        </span>
      )}
      <span className="min-w-0 flex-1 pr-2 break-all whitespace-pre-wrap" dir="ltr">
        <Pieces pieces={pieces} />
      </span>
    </div>
  );
}
