import type { MistakeCode } from '../causes/catalogue/catalogue.ts';
import { toALabels } from '../mail/domain.ts';
import type { Envelope } from '../mail/envelope.ts';
import { parseMessage } from '../mail/message.ts';
import { isChainField } from '../protocol/dkim2/drafts/index.ts';
import { type Hop, signHop } from '../protocol/dkim2/sign.ts';
import { keyName } from '../protocol/keys/source.ts';
import type { Edit } from './edit.ts';
import { injectionFor } from './inject.ts';

export interface HopPlan extends Hop {
  /** What the hop changes, and declares in its recipe. */
  edit?: Edit;
  /** What happens to the message after the hop has signed, undeclared. */
  tamper?: Edit;
  mistake?: MistakeCode;
  /** The hop is not the author, so it writes a recipe for its edits even if it is the first to sign. */
  relays?: boolean;
}

export interface BuiltChain {
  message: Uint8Array;
  /** The message as it left each hop, tampering included. */
  stages: Uint8Array[];
  /** The DNS records of the keys. */
  records: Record<string, string>;
}

/** Passes a message through the hops in turn. It may already carry a chain. */
export async function buildChain(original: Uint8Array, hops: readonly HopPlan[]): Promise<BuiltChain> {
  const built: BuiltChain = { message: original, stages: [], records: {} };
  const unchanged: Edit = (message) => message;
  for (const [index, hop] of hops.entries()) {
    const {
      prepare = unchanged,
      transit = unchanged,
      quirks,
      record,
      algorithm,
    } = hop.mistake ? injectionFor(hop.mistake) : {};
    const sent = prepare((hop.edit ?? unchanged)(built.message));
    // An author's own edits are part of the first revision, and need no recipe.
    const isAuthor = index === 0 && !hop.relays && !isSigned(original);
    const signed = await signHop(
      sent,
      { ...hop, quirks: { ...quirks, ...hop.quirks } },
      isAuthor ? sent : built.message,
    );
    built.message = (hop.tamper ?? unchanged)(transit(signed));
    built.stages.push(built.message);
    for (const key of hop.keys.flat()) {
      const name = keyName(key.selector, toALabels(hop.domain) ?? hop.domain);
      if (record && key.algorithm === algorithm) built.records[name] = record(key);
      else built.records[name] ??= key.record;
    }
  }
  return built;
}

const isSigned = (message: Uint8Array): boolean => parseMessage(message).fields.some(isChainField);

/** The envelope with which a hop sends, unless it hands over with `nd=`. */
export const envelopeOf = (hop: Hop | undefined): Envelope => (hop && 'mailFrom' in hop.route ? hop.route : {});
