'use client';
import type { RecipeReport } from '@/lib/report/schema';
import { CopyButton } from '../../ui/copy-button';
import { Disclosure } from '../../ui/disclosure';
import { Recipe } from '../inspector/recipe';
import { useReportContext } from '../state/report-context';
import { useFormChoice } from './form-choice';
import { RowsView } from './rows-view';
import { Toolbar } from './toolbar';

function MissingRecipe({ index, recipe }: { index: number; recipe: RecipeReport }) {
  const { client } = useReportContext();
  // The report cuts a long recipe short, so what is copied comes from the worker.
  const whole = () => client.call('missingRecipe', index);
  return (
    <div className="relative max-h-[55%] shrink-0 overflow-y-auto border-t px-3 py-1">
      <div className="float-right flex gap-1.5 pl-2">
        <CopyButton text={async () => (await whole()).json} what="the recipe as JSON" className="button button-small">
          JSON
        </CopyButton>
        <CopyButton
          text={async () => `r=${(await whole()).encoded}`}
          what="the recipe as an r= tag"
          className="button button-small"
        >
          r=
        </CopyButton>
      </div>
      <Disclosure summary="The recipe it should have written">
        <div className="clear-both py-1">
          <Recipe id="unsigned" title="Recipe that undoes these changes" recipe={recipe} />
        </div>
      </Disclosure>
    </div>
  );
}

/** What a hop changed without signing. `index` counts in the report's `unsignedChanges`. */
export function UnsignedChangeTab({ index }: { index: number }) {
  const change = useReportContext().report.unsignedChanges[index];
  const { decoded, formChoice } = useFormChoice();
  if (!change) return <p className="text-muted p-3">No such change was found.</p>;
  return (
    <>
      <Toolbar>
        {/* The verdict has it in full. */}
        <h3 title={change.headline} className="min-w-0 flex-1 truncate font-medium">
          {change.headline}
        </h3>
        {formChoice}
      </Toolbar>
      <RowsView spec={{ kind: 'unsigned', index, decoded }} label="Changes" />
      {change.recipe && <MissingRecipe index={index} recipe={change.recipe} />}
    </>
  );
}
