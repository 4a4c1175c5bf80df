'use client';
import { presetSettings } from '@/lib/lab/plan';
import { PRESETS, type PresetId, RELAY_PRESET_IDS, SIMPLE_PRESET_IDS } from '@/lib/lab/presets';
import { Recipe } from '../debugger/inspector/recipe';
import { Remark } from '../debugger/remark';
import { Checkbox } from '../ui/checkbox';
import { HandEditBox } from './hand-edit-box';
import type { HopProps } from './hop-props';

const PRESET_GROUPS = { 'Simple changes': SIMPLE_PRESET_IDS, 'Imitations of real programs': RELAY_PRESET_IDS };

function PresetSelect({ hop, onChange }: HopProps) {
  return (
    <select
      aria-label="Preset"
      className="field min-w-0 flex-[1_1_14rem]"
      value={hop.preset}
      onChange={({ target }) => onChange(presetSettings(target.value as PresetId))}
    >
      {Object.entries(PRESET_GROUPS).map(([group, ids]) => (
        <optgroup key={group} label={group}>
          {ids.map((id) => (
            <option key={id} value={id}>
              {PRESETS[id].title}
            </option>
          ))}
        </optgroup>
      ))}
    </select>
  );
}

function LiveRecipe({ built, report }: HopProps) {
  if (!built || !report) return null;
  if (built.m === null) return <Remark>Nothing that is hashed has changed, so there is no recipe.</Remark>;
  const instance = report.instances.find(({ m }) => m === built.m);
  if (!instance?.recipe) return null;
  return <Recipe id={instance.id} title={`Recipe, back to m=${built.m - 1}`} recipe={instance.recipe} />;
}

function NullRecipeChoice({ hop, onChange }: HopProps) {
  return (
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
  );
}

/** What a hop does to the message, and the recipe that undoes it. */
export function HopChanges(props: HopProps) {
  const { hop, built, onChange } = props;
  if (hop.isAuthor)
    return <Remark>The author signs the message as it is, and needs no recipe. Only later hops change it.</Remark>;
  return (
    <>
      <div className="flex flex-wrap items-center gap-x-3 gap-y-1">
        <PresetSelect {...props} />
        <Checkbox checked={!hop.unsigned} onChange={(signs) => onChange({ unsigned: !signs })}>
          This hop signs
        </Checkbox>
        <p className="text-muted w-full text-xs">{PRESETS[hop.preset].summary} Type below to change more.</p>
      </div>
      <HandEditBox
        label="Message as this hop sends it"
        edit={hop.edit}
        shown={built?.edit}
        onChange={(edit, undoNote) => onChange({ edit }, undoNote)}
      />
      {!hop.unsigned && <LiveRecipe {...props} />}
      {!hop.unsigned && <NullRecipeChoice {...props} />}
    </>
  );
}
