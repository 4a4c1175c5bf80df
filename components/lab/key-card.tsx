'use client';
import { Download, Trash2, TriangleAlert } from 'lucide-react';
import { useState } from 'react';
import { listed } from '@/lib/base/words';
import { caveatFor } from '@/lib/lab/keys/algorithms';
import type { OwnKey } from '@/lib/lab/keys/own-key';
import { type StalwartProtocol, suitsStalwart, writeStalwartKey } from '@/lib/lab/keys/stalwart';
import { Remark } from '../debugger/remark';
import { Alert } from '../ui/alert';
import { download } from '../ui/browser';
import { Choice } from '../ui/choice';
import { CopyButton } from '../ui/copy-button';
import { Disclosure } from '../ui/disclosure';
import { TextField } from '../ui/text-field';
import { useTask } from './state/use-lab-worker';
import type { OwnKeys } from './state/use-own-keys';

const PROTOCOLS: Record<StalwartProtocol, string> = { Dkim1: 'Signs DKIM1', Dkim2: 'Signs DKIM2' };

const fileName = ({ selector, domain }: OwnKey, ending: string) => `${selector}.${domain}.${ending}`;

function DownloadButton({ onClick, children }: { onClick(): void; children: string }) {
  return (
    <button type="button" className="button button-small" onClick={onClick}>
      <Download size={13} aria-hidden />
      {children}
    </button>
  );
}

function StalwartExport({ ownKey, onSaved }: { ownKey: OwnKey; onSaved(): void }) {
  const [domainId, setDomainId] = useState('');
  const [protocol, setProtocol] = useState<StalwartProtocol>('Dkim1');
  const { error, run } = useTask();
  const name = fileName(ownKey, 'stalwart.json');
  const save = () => {
    download(name, writeStalwartKey(ownKey, domainId, protocol));
    onSaved();
  };
  return (
    <div className="flex flex-col gap-2">
      <TextField
        label="Domain id in Stalwart"
        value={domainId}
        hint="stalwart-cli query Domain lists the ids."
        onChange={(text) => void setDomainId(text)}
      />
      <div className="flex flex-wrap items-center gap-2">
        <Choice label="Stalwart signs" options={PROTOCOLS} value={protocol} onChange={setProtocol} />
        <DownloadButton onClick={() => run(save)}>Download the JSON</DownloadButton>
      </div>
      {error && <Alert>{error}</Alert>}
      <p className="wire">stalwart-cli create DkimSignature --file {name}</p>
      <p className="text-muted text-xs">
        The file holds the private key. It follows Stalwart’s reference, and was not run against a server.
      </p>
    </div>
  );
}

interface Props {
  ownKey: OwnKey;
  keyring: OwnKeys;
  usedBy: string[];
  onRemoved(): void;
}

/** One of the user's keys, with its DNS record and its downloads. */
export function KeyCard({ ownKey, keyring, usedBy, onRemoved }: Props) {
  const { name, description, zoneText, pem, algorithm, domain } = ownKey;
  const isUnsaved = keyring.unsaved.includes(ownKey);
  const caveat = caveatFor([algorithm]);
  const savePem = () => {
    download(fileName(ownKey, 'pem'), pem);
    keyring.markSaved(ownKey);
  };
  const remove = () => {
    if (isUnsaved && !confirm('This key has not been downloaded. Remove it for good?')) return;
    keyring.remove(ownKey);
    onRemoved();
  };
  return (
    <section aria-label={name} className="flex flex-col gap-2 border-t pt-3">
      <div className="flex items-start gap-2">
        <div className="min-w-0 flex-1">
          <h3 className="wire font-semibold">{name}</h3>
          <p className="text-muted text-xs">
            {description}.{' '}
            {usedBy.length
              ? `It signs at ${listed(usedBy)}.`
              : `No hop uses it. A hop that signs for ${domain} with this algorithm uses the newest such key.`}
          </p>
        </div>
        <button type="button" className="button button-quiet button-small" onClick={remove}>
          <Trash2 size={13} aria-hidden />
          Remove
        </button>
      </div>
      <section
        aria-label="DNS record"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable from the keyboard
        tabIndex={0}
        className="wire bg-sunken max-h-44 overflow-y-auto rounded-md px-2 py-1.5 break-all whitespace-pre-wrap"
      >
        {zoneText}
      </section>
      <div className="flex flex-wrap gap-1.5">
        <CopyButton text={zoneText} className="button button-small">
          Copy the record
        </CopyButton>
        <DownloadButton onClick={() => download(fileName(ownKey, 'zone'), zoneText)}>
          Download the record
        </DownloadButton>
        <DownloadButton onClick={savePem}>Download the private key</DownloadButton>
      </div>
      {[caveat, isUnsaved && 'This key exists only on this page. Download it to keep it.'].map(
        (warning) =>
          warning && (
            <Remark key={warning} Icon={TriangleAlert} tone="text-warn">
              {warning}
            </Remark>
          ),
      )}
      {suitsStalwart(algorithm) && (
        <Disclosure summary="Export for Stalwart">
          <StalwartExport ownKey={ownKey} onSaved={() => keyring.markSaved(ownKey)} />
        </Disclosure>
      )}
    </section>
  );
}
