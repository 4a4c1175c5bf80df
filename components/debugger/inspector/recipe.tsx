'use client';
import { useState } from 'react';
import { shorten } from '@/lib/base/words';
import type { RecipeReport } from '@/lib/report/schema';
import { Choice } from '../../ui/choice';
import { CopyButton } from '../../ui/copy-button';
import { StatusIcon } from '../../ui/status';
import { useHighlight } from '../state/highlight';

const FORMS = { sentences: 'Sentences', json: 'JSON', encoded: 'Base64' };
const LONGEST_SHOWN = 8000;

/** A recipe in plain sentences, as JSON or as it is on the wire. */
export function Recipe({ id, title, recipe }: { id: string; title: string; recipe: RecipeReport }) {
  const [form, setForm] = useState<keyof typeof FORMS>('sentences');
  const highlight = useHighlight();
  const { steps, json, encoded, truncated } = recipe;
  const text = { sentences: steps.map(({ sentence }) => sentence).join('\n'), json, encoded }[form];
  const absent = {
    sentences: 'No step of it can be read.',
    json: 'This recipe is not written in JSON.',
    encoded: 'It was given as JSON.',
  }[form];
  return (
    <section aria-label={title} className="rounded-md border px-2.5 py-1.5">
      <div className="flex flex-wrap items-center gap-x-2 gap-y-1 pb-1">
        <h4 className="mr-auto font-medium max-sm:w-full">{title}</h4>
        <Choice label="Recipe as" options={FORMS} value={form} onChange={setForm} />
        {text && !truncated && <CopyButton text={text} what="the recipe" />}
      </div>
      {!text && <p className="text-muted py-1">{absent}</p>}
      {text && form !== 'sentences' && <p className="wire py-1">{shorten(text, LONGEST_SHOWN)}</p>}
      {form === 'sentences' && (
        <ol className="-mx-1.5">
          {steps.map(({ path, sentence, fault }) => (
            <li
              key={path}
              // biome-ignore lint/a11y/noNoninteractiveTabindex: focusing a step lights its lines, as hovering does
              tabIndex={0}
              className="flex items-baseline gap-3 rounded px-1.5 py-0.5"
              {...highlight(`${id}.r.${path}`)}
            >
              <span className="min-w-0 flex-1 wrap-anywhere">
                {sentence}
                {fault && (
                  <span className="text-fail flex items-center gap-1">
                    <StatusIcon status="fail" size={13} />
                    Invalid: {fault}.
                  </span>
                )}
              </span>
              <span className="text-muted font-mono text-xs max-sm:hidden">{shorten(path, 24)}</span>
            </li>
          ))}
        </ol>
      )}
      {truncated && (
        <p className="text-muted pt-1 text-xs">
          This recipe is too long to show whole. The Changes tab shows its full effect.
        </p>
      )}
    </section>
  );
}
