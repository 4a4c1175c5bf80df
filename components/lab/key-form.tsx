'use client';
import { type FormEvent, useEffect, useEffectEvent, useState } from 'react';
import { bytesOf } from '@/lib/base/blob';
import { fileToText } from '@/lib/base/decode-text';
import { RSA_SIZES, SIGNING_ALGORITHMS, type SigningAlgorithm, USUAL_RSA_SIZE } from '@/lib/lab/keys/algorithms';
import type { OwnKey } from '@/lib/lab/keys/own-key';
import { Alert } from '../ui/alert';
import { Choice } from '../ui/choice';
import { FileButton } from '../ui/file-button';
import { TextField } from '../ui/text-field';
import { WireTextarea } from '../ui/wire-textarea';
import { useLabWorker, useTask } from './state/use-lab-worker';

const WAYS = { generate: 'Generate', import: 'Import' };
const LARGEST_PEM = 100_000;

/** With a selector, it is a key that the user had before, and so one to import. */
export interface WantedKey {
  domain: string;
  selector?: string;
}

interface Props {
  wanted: WantedKey;
  /** `isNew` is true for a generated key, of which the user has no copy yet. */
  onKey(key: OwnKey, isNew: boolean): void;
}

export function KeyForm({ wanted, onKey }: Props) {
  const worker = useLabWorker();
  const { busy, error, run } = useTask();
  const [place, setPlace] = useState({ domain: wanted.domain, selector: wanted.selector ?? 's1' });
  const [way, setWay] = useState<keyof typeof WAYS>(wanted.selector ? 'import' : 'generate');
  const [algorithm, setAlgorithm] = useState<SigningAlgorithm>('ed25519-sha256');
  const [bits, setBits] = useState(USUAL_RSA_SIZE);
  const [pem, setPem] = useState('');

  const generatesRsa = way === 'generate' && algorithm === 'rsa-sha256';
  const progress = generatesRsa ? 'Looking for primes…' : 'Working…';

  const take = async (text: string) => onKey(await worker.call('importKey', place, text), false);
  const submit = (event: FormEvent) => {
    event.preventDefault();
    if (busy) return;
    void run(async () => {
      if (way === 'generate') return onKey(await worker.call('generateKey', place, algorithm, bits), true);
      await take(pem);
      setPem('');
    });
  };
  const takeFile = ([file]: File[]) =>
    run(async () => {
      if (!file || file.size > LARGEST_PEM) throw new Error('This file is too large to be a private key.');
      await take(fileToText(await bytesOf(file)));
    });

  // While the form is open, a file dropped anywhere is a key. The lab would otherwise take it for a message.
  const onDrop = useEffectEvent((event: DragEvent) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    if (!files.length) return;
    event.preventDefault();
    setWay('import');
    void takeFile(files);
  });
  useEffect(() => {
    const listening = new AbortController();
    addEventListener('drop', (event) => onDrop(event), { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  return (
    <form onSubmit={submit} className="flex flex-col gap-3">
      <div className="grid grid-cols-[2fr_1fr] gap-3">
        <TextField label="Domain" value={place.domain} onChange={(text) => void setPlace({ ...place, domain: text })} />
        <TextField
          label="Selector"
          value={place.selector}
          onChange={(selector) => void setPlace({ ...place, selector })}
        />
      </div>
      <div className="flex flex-wrap items-center gap-2">
        <Choice label="Where the key comes from" options={WAYS} value={way} onChange={setWay} />
        {way === 'generate' && (
          <Choice label="Algorithm" options={SIGNING_ALGORITHMS} value={algorithm} onChange={setAlgorithm} />
        )}
        {generatesRsa && (
          <select
            aria-label="RSA size"
            className="button button-small"
            value={bits}
            onChange={({ target }) => setBits(Number(target.value))}
          >
            {RSA_SIZES.map((size) => (
              <option key={size} value={size}>
                {size} bits
              </option>
            ))}
          </select>
        )}
      </div>
      {way === 'import' && (
        <WireTextarea
          aria-label="Private key"
          placeholder="PKCS#8 or PKCS#1 PEM, not encrypted. Or drop the file here."
          className="field h-24 w-full"
          value={pem}
          onChange={({ target }) => setPem(target.value)}
        />
      )}
      <div className="flex flex-wrap items-center gap-2">
        <button type="submit" className="button button-primary aria-disabled:opacity-45" aria-disabled={busy}>
          {WAYS[way]} the key
        </button>
        {way === 'import' && <FileButton onFiles={takeFile}>From a file</FileButton>}
        {busy && (
          <button type="button" className="button" onClick={() => worker.stop()}>
            Cancel
          </button>
        )}
        <span role="status" className="text-muted text-xs">
          {busy && progress}
        </span>
      </div>
      {error && <Alert>{error}</Alert>}
    </form>
  );
}
