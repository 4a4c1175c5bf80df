import { shorten } from '@/lib/base/words';
import type { Report } from '@/lib/report/schema';
import { CopyButton } from '../ui/copy-button';

const LONGEST_SHOWN = 4000;

/** A recipe's JSON in pieces: each field's name, each step, and the punctuation between them. */
const piecesOf = (json: string): string[] =>
  shorten(json, LONGEST_SHOWN).match(/\{"[cdu]":\[(?:"(?:[^"\\]|\\.)*"|[^\]"])*\]\}|"(?:[^"\\]|\\.)*"|./gs) ?? [];

/** Marks the pieces of `json` that `other` lacks. */
function Marked({ json, other, className }: { json: string; other: string; className: string }) {
  const others = new Set(piecesOf(other));
  return piecesOf(json).map((piece, index) =>
    others.has(piece) || piece.length < 2 ? (
      piece
    ) : (
      <mark key={index} className={`rounded-sm font-semibold ${className}`}>
        {piece}
      </mark>
    ),
  );
}

/** The recipe as it is written, beside the one that works. */
export function RecipeRepair({ repair: { m, written, json, encoded } }: { repair: Report['repairs'][number] }) {
  return (
    <section aria-label={`Repair of the recipe of m=${m}`} className="overflow-hidden rounded-md border">
      <h4 className="bg-sunken border-b px-2.5 py-1 font-medium">The recipe of m={m}</h4>
      <dl className="grid grid-cols-[auto_minmax(0,1fr)] gap-x-3 gap-y-1.5 px-2.5 py-1.5">
        <dt className="text-fail font-medium">wrote</dt>
        <dd className="wire">
          {written === null ? (
            <span className="text-muted font-sans">No recipe that can be read.</span>
          ) : (
            <Marked json={written} other={json} className="bg-fail-soft text-fail" />
          )}
        </dd>
        <dt className="text-pass font-medium">works</dt>
        <dd className="wire">
          <Marked json={json} other={written ?? ''} className="bg-pass-soft text-pass" />
        </dd>
      </dl>
      <div className="text-muted flex flex-wrap items-center gap-x-1 border-t px-2.5 py-0.5 text-xs">
        JSON <CopyButton text={json} what="the recipe that works" />
        <span className="ml-2">r=</span> <CopyButton text={encoded} what="the value of r= that works" />
        <span className="ml-auto">The verdict is still that of the message as it is.</span>
      </div>
    </section>
  );
}
