'use client';
import { Tags } from '@/components/debugger/inspector/tags';
import { checkAt } from '@/components/debugger/state/locations';
import { useReportContext } from '@/components/debugger/state/report-context';
import { RowsView } from '@/components/debugger/views/rows-view';
import { buildFieldsMessage, type FieldsSettings } from '@/lib/lessons/fields';
import { fieldIdOf } from '@/lib/report/check-names';
import { Options, Toggle } from './controls';
import { Figure } from './figure';
import { Pane, PathCard } from './parts';

const INITIAL: FieldsSettings = { lastHop: 'list', listEdits: true };
const LAST_HOPS = { author: 'Ann’s server', list: 'The list', forwarder: 'Bo’s forwarder' };

function Fields() {
  const { report, check, select } = useReportContext();
  const fields = [
    ...report.signatures.map(({ id, i, tags }) => ({ id, tags, kind: 'signature' as const, name: `Signature i=${i}` })),
    ...report.instances.map(({ id, m, tags }) => ({ id, tags, kind: 'instance' as const, name: `Instance m=${m}` })),
  ];
  const chosen = fields.find(({ id }) => id === fieldIdOf(check ?? ''));
  if (!chosen) return null;
  return (
    <>
      <PathCard />
      <Options
        label="Field to read"
        options={Object.fromEntries(fields.map(({ id, name }) => [id, name]))}
        value={chosen.id}
        onChange={(id) => select({ check: checkAt(report, id) })}
      />

      <Pane title="As written">
        <RowsView
          spec={{ kind: 'field', id: chosen.id }}
          label="The field as written"
          gutter={false}
          className="px-3"
        />
      </Pane>
      <Pane title="Tag by tag">
        <div className="px-3 py-1">
          <Tags id={chosen.id} kind={chosen.kind} tags={chosen.tags} />
        </div>
      </Pane>
    </>
  );
}

export default function FieldsFigure() {
  return (
    <Figure
      id="fields"
      title="The fields that each hop adds"
      initial={INITIAL}
      build={buildFieldsMessage}
      controls={({ lastHop, listEdits }, update) => (
        <>
          <Options
            label="The message as it leaves"
            options={LAST_HOPS}
            value={lastHop}
            onChange={(lastHop) => update({ lastHop })}
          />
          <Toggle
            label="The list edits the message"
            value={listEdits}
            onChange={(listEdits) => update({ listEdits })}
          />
        </>
      )}
    >
      {() => <Fields />}
    </Figure>
  );
}
