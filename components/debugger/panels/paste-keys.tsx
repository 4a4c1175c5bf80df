'use client';
import { useState } from 'react';
import { bytesOf } from '@/lib/base/blob';
import { fileToText } from '@/lib/base/decode-text';
import { count, errorText } from '@/lib/base/words';
import { parseKeyFile, recordsFor } from '@/lib/protocol/keys/key-file';
import type { KeyAnswer } from '@/lib/protocol/keys/source';
import { Alert } from '../../ui/alert';
import { FileButton } from '../../ui/file-button';
import { useKeptState } from '../../ui/kept-state';
import { WireTextarea } from '../../ui/wire-textarea';

const LARGEST_KEY_FILE = 4_000_000;

/** Reads pasted keys as DNS answers. With `only`, the record is for that name, whatever name the text gives it. */
function readAnswers(text: string, names: readonly string[], only: string | undefined): Record<string, KeyAnswer> {
  const file = parseKeyFile(text);
  const all = [...file.named.values(), file.unnamed].filter((records) => records.length);
  if (only) {
    const records = recordsFor(file, only) ?? (all.length === 1 ? all[0] : undefined);
    if (!records) throw new Error(`None of these records is for ${only}.`);
    return { [only]: { records, origin: 'given' } };
  }
  if (file.unnamed.length && names.length !== 1) {
    throw new Error(
      'This record has no name. Give it as a zone-file line, or use “Paste a record” beside the name that it is for.',
    );
  }
  const given = [...file.named.keys(), ...names].flatMap((name) => {
    const records = recordsFor(file, name);
    return records ? [[name, { records, origin: 'given' }] as const] : [];
  });
  if (!given.length) throw new Error('This names no key.');
  return Object.fromEntries(given);
}

interface Props {
  onKeys(answers: Record<string, KeyAnswer>): void;
  /** The names that the message asks for. */
  names: readonly string[];
  only?: string;
}

/** Takes key records in any form, to be used in place of DNS. */
export function PasteKeys({ onKeys, names, only }: Props) {
  const [text, setText] = useKeptState(`keys ${only}`, '');
  const [feedback, setFeedback] = useState<{ error: string } | { taken: number } | null>(null);
  const take = (given: string) => {
    try {
      const answers = readAnswers(given, names, only);
      setFeedback({ taken: Object.keys(answers).length });
      onKeys(answers);
    } catch (error) {
      setFeedback({ error: errorText(error) });
    }
  };
  const takeFile = async ([file]: File[]) => {
    if (!file || file.size > LARGEST_KEY_FILE) setFeedback({ error: 'This file is too large to be keys.' });
    else take(fileToText(await bytesOf(file)));
  };

  return (
    <div className="flex flex-col gap-2">
      <WireTextarea
        aria-label={only ? `Record for ${only}` : 'Key records'}
        placeholder={
          only
            ? 'v=DKIM1; k=ed25519; p=…   or dig output, a zone-file line, or a PEM public key'
            : 'Zone-file lines, dig output, dns.json, or JSON of names and records'
        }
        className="field h-20 w-full"
        value={text}
        onChange={({ target }) => setText(target.value)}
        onDrop={(event) => {
          if (!event.dataTransfer.files.length) return;
          event.preventDefault();
          void takeFile([...event.dataTransfer.files]);
        }}
      />
      <div className="flex flex-wrap items-center gap-2">
        <button
          type="button"
          className="button button-small button-primary"
          disabled={!text.trim()}
          onClick={() => take(text)}
        >
          {only ? 'Use this record' : 'Use these keys'}
        </button>
        <FileButton className="button button-small" onFiles={takeFile}>
          From a file
        </FileButton>
        {feedback && 'taken' in feedback && (
          <span role="status" className="text-muted text-xs">
            {count(feedback.taken, 'name')} taken.
          </span>
        )}
      </div>
      {feedback && 'error' in feedback && <Alert>{feedback.error}</Alert>}
    </div>
  );
}
