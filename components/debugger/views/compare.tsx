'use client';
import type { DragEvent } from 'react';
import { bytesOf } from '@/lib/base/blob';
import { largestFile, TOO_LARGE } from '@/lib/base/limits';
import { count, withCommas } from '@/lib/base/words';
import type { OctetComparison, UserOctets } from '@/lib/views/compare';
import type { Notation } from '@/lib/views/notation';
import { Alert } from '../../ui/alert';
import { FileButton } from '../../ui/file-button';
import { useKeptState } from '../../ui/kept-state';
import { StatusIcon } from '../../ui/status';
import { WireTextarea } from '../../ui/wire-textarea';
import { useWorkerQuery } from '../state/report-context';
import { Pieces } from './row';

const NOTATIONS: Record<Notation, string> = {
  text: 'text',
  escaped: 'text with \\r\\n escapes',
  hex: 'hex',
  decimal: 'decimal numbers',
  base64: 'base64',
};

function Difference({ readAs, form, difference, length }: OctetComparison) {
  const caveat =
    readAs === 'text' &&
    ' A text box hides line endings, so yours were taken to be CRLF. Use escapes, hex or a file to compare them.';
  return (
    <div role="status" aria-label="Comparison" className="flex flex-col gap-1.5">
      <p className="flex items-start gap-1.5 font-medium">
        <span className="mt-0.5">
          <StatusIcon status={difference ? 'fail' : 'pass'} />
        </span>
        {difference
          ? `First difference at offset ${difference.offset} (line ${difference.line}, column ${difference.column}): the debugger has ${difference.ours.octet}, and yours has ${difference.mine.octet}.`
          : `The same: all ${count(length, 'octet')}.`}
      </p>
      {difference && (
        <dl className="[&_mark]:bg-fail-mark grid grid-cols-[auto_1fr] items-baseline gap-x-3">
          {Object.entries({ Debugger: difference.ours, Yours: difference.mine }).map(([name, { context }]) => (
            <div key={name} className="contents">
              <dt className="text-muted text-xs">{name}</dt>
              <dd className="wire whitespace-pre-wrap">
                <Pieces pieces={context} />
              </dd>
            </div>
          ))}
        </dl>
      )}
      <p className="text-muted text-xs">
        Yours was read as {form}
        {difference && `: ${count(difference.mine.length, 'octet')} against ${withCommas(length)}`}.{caveat}
      </p>
    </div>
  );
}

/** Finds the first octet in which the user's own input to a hash differs from the debugger's. */
export function Compare({ check }: { check: string }) {
  const [text, setText] = useKeptState('mine', '');
  const [notation, setNotation] = useKeptState('mine-notation', '');
  const [file, setFile] = useKeptState<{ file: File; version: number } | null>('mine-file', null);
  const tooLarge = file !== null && file.file.size > largestFile('');
  const { answer } = useWorkerQuery(`${check} ${notation} ${file?.version} ${text}`, async (client) => {
    if (tooLarge || (!file && !text)) return null;
    const mine: UserOctets = file
      ? { file: await bytesOf(file.file) }
      : { text, notation: (notation || undefined) as Notation | undefined };
    return client.call('compare', check, mine);
  });
  const takeFile = ([chosen]: File[]) => chosen && setFile({ file: chosen, version: performance.now() });
  const onDrop = (event: DragEvent) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    takeFile([...event.dataTransfer.files]);
  };

  return (
    <fieldset
      aria-label="Compare with mine"
      className="flex min-w-0 shrink-0 flex-col gap-2 border-b p-3"
      onDrop={onDrop}
      onDragOver={(event) => event.dataTransfer.types.includes('Files') && event.preventDefault()}
    >
      <div className="flex gap-2 max-sm:flex-col">
        <WireTextarea
          aria-label="What your code hashed"
          placeholder="Paste or drop what your own code hashed: text, a string with \r\n escapes, a hex dump, numbers or base64"
          className="field h-16 min-w-0 sm:flex-1"
          value={text}
          onChange={({ target }) => {
            setText(target.value);
            setFile(null);
          }}
        />
        <div className="flex gap-1.5 sm:flex-col">
          <select
            aria-label="Read mine as"
            className="button button-small"
            value={notation}
            onChange={({ target }) => setNotation(target.value)}
          >
            <option value="">Detect the notation</option>
            {Object.entries(NOTATIONS).map(([id, name]) => (
              <option key={id} value={id}>
                {name}
              </option>
            ))}
          </select>
          <FileButton className="button button-small" onFiles={takeFile}>
            <span className="max-w-32 truncate">{file?.file.name ?? 'Use a file'}</span>
          </FileButton>
        </div>
      </div>
      {tooLarge && <Alert>{TOO_LARGE}</Alert>}
      {answer && ('unreadable' in answer ? <Alert>{answer.unreadable}</Alert> : <Difference {...answer} />)}
    </fieldset>
  );
}
