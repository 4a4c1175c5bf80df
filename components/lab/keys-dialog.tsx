'use client';
import type { OwnKey } from '@/lib/lab/keys/own-key';
import { ownKeyFor } from '@/lib/lab/plan';
import type { Routed } from '@/lib/lab/route';
import { Dialog } from '../ui/dialog';
import { KeyCard } from './key-card';
import { KeyForm, type WantedKey } from './key-form';
import type { HopForm } from './state/lab-state';
import type { LabControls } from './state/use-lab-state';
import type { OwnKeys } from './state/use-own-keys';

interface Props {
  wanted: WantedKey;
  keyring: OwnKeys;
  hops: Routed<HopForm>[];
  controls: LabControls;
  onClose(): void;
}

export function KeysDialog({ wanted, keyring, hops, controls, onClose }: Props) {
  const hopsUsing = (key: OwnKey) =>
    hops.filter((hop) => hop.algorithms.names.some((name) => ownKeyFor(keyring.keys, hop.domain, name) === key));

  const add = (key: OwnKey, isNew: boolean) => {
    keyring.add(key, isNew);
    // A key that is imported again finds its hops as they were.
    if (controls.lab.keyNames.some(({ name, algorithm }) => name === key.name && algorithm === key.algorithm)) return;
    // The hops of its domain take the new key in place of their practice keys.
    for (const { id, algorithms } of hops.filter((hop) => hop.domain === key.domain)) {
      const kept = algorithms.names.filter(
        (name) => name !== key.algorithm && ownKeyFor(keyring.keys, key.domain, name),
      );
      controls.updateHop(id, { algorithms: { ...algorithms, names: [...kept, key.algorithm] } });
    }
  };

  return (
    <Dialog title="Keys" onClose={onClose}>
      <div className="flex flex-col gap-3">
        <p className="text-muted">
          By default, hops sign with practice keys, which are not secret. Add a key here to sign with your own. Private
          keys stay in this page’s memory: they never enter a link, storage or a request, and are gone when you leave.
        </p>
        <KeyForm wanted={wanted} onKey={add} />
        {keyring.keys.toReversed().map((key) => (
          <KeyCard
            key={key.name}
            ownKey={key}
            keyring={keyring}
            onRemoved={() => controls.forgetKey(key)}
            usedBy={hopsUsing(key).map(({ number }) => `hop ${number}`)}
          />
        ))}
      </div>
    </Dialog>
  );
}
