import { bytesToBase64, decodeBase64 } from '@/lib/base/base64';
import { blobOf, bytesOf } from '@/lib/base/blob';
import { bytesToOctets, type Octets, octetsToBytes, octetsToText } from '@/lib/base/octets';
import { type HopSpec, newHop } from '@/lib/lab/plan';
import type { PresetId } from '@/lib/lab/presets';
import { MIME_SAMPLE_MESSAGE, SAMPLE_MESSAGE } from '@/lib/lab/sample';
import { holdsPrivateKey } from '@/lib/protocol/keys/signing-key';
import type { KeyAnswer } from '@/lib/protocol/keys/source';
import { blobToEditable, type Editable, textToEditable } from '../../debugger/state/editable';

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

/** All that the user has set up, except for private keys, which are kept apart so that they cannot be stored. */
export interface LabState {
  source: LabSource;
  /** The first is the author. */
  hops: HopForm[];
  /** Public records that stand in for DNS. */
  records: Record<string, KeyAnswer>;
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
};

const STORAGE_KEY = 'dkim2-lab-1';
// The debugger shares the tab's storage, and must still find room for what the lab hands over.
const LARGEST_KEPT = 1_000_000;

let latest: LabState | null = null;

/** Keeps the state for a reload, or for the way back from the debugger. */
export async function saveLab(lab: LabState): Promise<void> {
  latest = lab;
  const { source, hops, records } = lab;
  try {
    const bytes = source.input.size <= LARGEST_KEPT ? await bytesOf(source.input) : null;
    const settings = JSON.stringify({ name: source.name, hops, records });
    if (latest !== lab) return;
    sessionStorage.removeItem(STORAGE_KEY);
    // A private key may have been pasted into the wrong box.
    if (!bytes || holdsPrivateKey(settings + bytesToOctets(bytes))) return;
    sessionStorage.setItem(STORAGE_KEY, `[${settings},"${bytesToBase64(bytes)}"]`);
  } catch {
    // Storage may be full or switched off. The page still has the state.
  }
}

export async function restoreLab(): Promise<LabState> {
  try {
    const [{ name, hops, records }, message]: [Omit<LabState, 'source'> & Pick<LabSource, 'name'>, string] = JSON.parse(
      sessionStorage.getItem(STORAGE_KEY) ?? '',
    );
    const input = blobOf(decodeBase64(message)?.bytes ?? '');
    return { source: { name, input, editable: await blobToEditable(input) }, hops, records };
  } catch {
    return INITIAL_LAB;
  }
}
