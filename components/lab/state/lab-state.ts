import { blobOf } from '@/lib/base/blob';
import { bytesToOctets, type Octets, octetsToBytes, octetsToText } from '@/lib/base/octets';
import type { OwnKey } from '@/lib/lab/keys/own-key';
import { type HopSpec, newHop } from '@/lib/lab/plan';
import type { PresetId } from '@/lib/lab/presets';
import { MIME_SAMPLE_MESSAGE, SAMPLE_MESSAGE } from '@/lib/lab/sample';
import type { KeyAnswer } from '@/lib/protocol/keys/source';
import { type Editable, textToEditable } from '../../debugger/state/editable';

/** A hand edit while it is in its text box. */
export interface TypedEdit {
  before: Octets;
  after: Editable;
}

export interface HopForm extends HopSpec {
  edit: TypedEdit | null;
  tampering: TypedEdit | null;
}

export interface LabSource {
  /** Null once it has been typed in, or if it was pasted. */
  name: string | null;
  input: Blob;
  /** Null when it is too large to edit. */
  editable: Editable | null;
}

/** What is public about one of the user's keys. */
export type KeyName = Pick<OwnKey, 'name' | 'domain' | 'selector' | 'algorithm'>;

/** All that the user has set up, except for private keys, which are kept apart so that they cannot be stored. */
export interface LabState {
  source: LabSource;
  /** The first is the author. */
  hops: HopForm[];
  /** Public records that stand in for DNS. */
  records: Record<string, KeyAnswer>;
  /** The user's own keys, oldest first. */
  keyNames: KeyName[];
}

export const octetsToBlob = (octets: Octets): Blob => blobOf(octetsToBytes(octets));

export const blankHop = (id: number, preset: PresetId): HopForm => ({
  ...newHop(id, preset),
  edit: null,
  tampering: null,
});

const sampleSource = (name: string, message: Uint8Array): LabSource => ({
  name,
  input: blobOf(message),
  editable: textToEditable(octetsToText(bytesToOctets(message))),
});

const PLAIN_SAMPLE = sampleSource('the sample', SAMPLE_MESSAGE);

export const SAMPLES = [PLAIN_SAMPLE, sampleSource('the MIME sample', MIME_SAMPLE_MESSAGE)];

export const INITIAL_LAB: LabState = {
  source: PLAIN_SAMPLE,
  hops: [blankHop(1, 'forward'), blankHop(2, 'list')],
  records: {},
  keyNames: [],
};

/** The lab with another message. Hand edits are dropped: they hold the old message's text, and would bring it back. */
export const withSource = (lab: LabState, source: LabSource): LabState => ({
  ...lab,
  source,
  hops: lab.hops.map((hop) => ({ ...hop, edit: null, tampering: null })),
});
