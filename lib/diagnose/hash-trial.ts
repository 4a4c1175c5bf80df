// One failed hash, and the hypotheses tried on it.
import { bytesToHex } from '@noble/hashes/utils.js';
import { bytesToOctets, joinBytes, lowerAscii, octetsToBytes, sameBytes, totalLength } from '../base/octets.ts';
import { digest, type HashName } from '../crypto/hash.ts';
import type { HashSetCheck, InstanceCheck } from '../dkim2/checks/hashes.ts';
import type { Rules } from '../dkim2/draft.ts';
import { canonicalHeader, type HeaderForm, hashedFields } from '../dkim2/header-form.ts';
import { type Content, isKnown } from '../dkim2/revisions.ts';
import { canonicalBody } from '../mail/canonical-body.ts';
import type { Field } from '../mail/message.ts';
import type { MistakeCode } from './catalogue.ts';
import type { Casebook } from './diagnosis.ts';

export type PartName = 'header' | 'body';

// Walking a field to build a header costs about as much as hashing this many octets.
const FIELD_COST = 128;

export class HashTrial {
  private constructor(
    readonly check: InstanceCheck,
    readonly part: PartName,
    readonly hash: HashName,
    readonly claimed: Uint8Array,
    private readonly set: HashSetCheck,
    readonly rules: Rules,
    readonly book: Casebook,
  ) {}

  /** Null when the instance has no hash of this part that could be matched. */
  static open(check: InstanceCheck, part: PartName, rules: Rules, book: Casebook): HashTrial | null {
    const usable = check.deciding.filter((set) => set.hash && set[part].claimed);
    const set = usable.find((candidate) => candidate[part].state === 'fail') ?? usable[0];
    const claimed = set?.[part].claimed;
    return set?.hash && claimed ? new HashTrial(check, part, set.hash, claimed, set, rules, book) : null;
  }

  /** The trial of the instance's other hash, if that one matches as the message stands. */
  get soundOther(): HashTrial | null {
    const other = this.part === 'header' ? 'body' : 'header';
    return this.check[other] === 'pass' ? HashTrial.open(this.check, other, this.rules, this.book) : null;
  }

  get id(): string {
    return `${this.check.instance.id}.${this.part}`;
  }

  headerInput(fields: readonly Field[], changes: Partial<HeaderForm> = {}, ignored = this.rules.ignored): Uint8Array[] {
    const hashed = hashedFields(fields, ignored, this.check.instance.hashedNames);
    this.book.afford(fields.length * FIELD_COST);
    return [octetsToBytes(canonicalHeader(hashed, { ...this.check.headerVariant.form, ...changes }))];
  }

  /** What the draft hashes of this part of some content; null when that part is not known. */
  input({ fields, body }: Content): Uint8Array[] | null {
    if (this.part === 'header') return isKnown(fields) ? this.headerInput(fields) : null;
    return isKnown(body) ? canonicalBody(body, this.rules.bodyForm) : null;
  }

  inputBytes(content: Content): Uint8Array {
    return joinBytes(this.input(content) ?? []);
  }

  async matches(input: readonly Uint8Array[] | null, ...codes: MistakeCode[]): Promise<boolean> {
    if (!input || !this.book.afford(totalLength(input))) return false;
    for (const code of codes) this.book.tried.add(code);
    return sameBytes(await digest(this.hash, input), this.claimed);
  }

  /** Mistakes in writing a digest that is itself right. */
  async miswritten(content: Content): Promise<{ code: MistakeCode; condition: string } | null> {
    const input = this.input(content);
    if (!input || !this.book.afford(totalLength(input))) return null;
    this.book.tried.add('hashes-swapped').add('hash-hex-encoded');
    const computed = await digest(this.hash, input);
    const other = this.set[this.part === 'header' ? 'body' : 'header'].claimed;
    if (other && sameBytes(other, computed))
      return { code: 'hashes-swapped', condition: 'the header and body hashes change places' };
    if (lowerAscii(bytesToOctets(this.claimed)) !== bytesToHex(computed)) return null;
    return { code: 'hash-hex-encoded', condition: 'its value is read as the hex text of the digest' };
  }
}
