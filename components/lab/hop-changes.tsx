'use client';
import { presetSettings } from '@/lib/lab/plan';
import { PRESET_IDS, PRESETS, type PresetId } from '@/lib/lab/presets';
import { Recipe } from '../debugger/inspector/recipe';
import { Remark } from '../debugger/remark';
import { Checkbox } from '../ui/checkbox';
import { HandEditBox } from './hand-edit-box';
import type { HopProps } from './hop-props';

function LiveRecipe({ built, report }: Pick<HopProps, 'built' | 'report'>) {
  if (!built || !report) return null;
  if (built.m === null) return <Remark>Nothing that is hashed has changed, so there is no recipe.</Remark>;
  const instance = report.instances.find(({ m }) => m === built.m);
  return instance?.recipe ? (
    <Recipe id={instance.id} title={`Recipe, back to m=${built.m - 1}`} recipe={instance.recipe} />
  ) : null;
}

/** What a hop does to the message, and the recipe that undoes it. */
export function HopChanges({ hop, built, report, onChange }: HopProps) {
  if (hop.isAuthor)
    return (
      <Remark>
        The author signs the message above as it stands, and needs no recipe. Changes are made by the hops after it.
      </Remark>
    );
  return (
    <>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
        <select
          aria-label="Preset"
          className="field"
          value={hop.preset}
          onChange={({ target }) => onChange(presetSettings(target.value as PresetId))}
        >
          {PRESET_IDS.map((id) => (
            <option key={id} value={id}>
              {PRESETS[id].title}
            </option>
          ))}
        </select>
        <p className="text-muted min-w-0 flex-[1_1_12rem] text-xs">
          {PRESETS[hop.preset].summary} Type below to change more.
        </p>
      </div>
      <HandEditBox
        label="Message as this hop sends it"
        edit={hop.edit}
        shown={built?.edit}
        onChange={(edit, step) => onChange({ edit }, step)}
      />
      <LiveRecipe built={built} report={report} />
      <div className="flex flex-wrap gap-x-4">
        <Checkbox checked={hop.nullRecipe} onChange={(nullRecipe) => onChange({ nullRecipe })}>
          Null recipe for the body
        </Checkbox>
        {hop.nullRecipe && (
          <Checkbox checked={hop.trusted} onChange={(trusted) => onChange({ trusted })}>
            The receiver trusts this domain
          </Checkbox>
        )}
      </div>
    </>
  );
}
