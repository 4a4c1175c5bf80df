import type { AddedText } from '@/lib/report/explanation-schema';

/** What a hop added to the body, word for word. */
export function AddedTexts({ added }: { added: readonly AddedText[] }) {
  return added.map(({ name, lines, isCut }) => (
    <figure key={name + lines.join()} className="flex flex-col gap-1">
      <figcaption className="text-muted text-xs">It added {name}:</figcaption>
      <pre className="wire rounded border px-2 py-1 whitespace-pre-wrap wrap-anywhere">{lines.join('\n')}</pre>
      {isCut && <p className="text-muted text-xs">That is only its start. The Changes tab has all of it.</p>}
    </figure>
  ));
}
