import { decodeBase64 } from '../../../base/base64.ts';
import { LIMITS } from '../../../base/limits.ts';
import { memo } from '../../../base/memo.ts';
import type { Octets, Span } from '../../../base/octets.ts';
import { visibleOctets } from '../../../base/visible.ts';
import { strip, trim } from '../../../base/whitespace.ts';
import { quoted } from '../../../base/words.ts';
import { type Path, parsePath } from '../../../mail/address.ts';
import { isDomain } from '../../../mail/domain.ts';
import type { Field } from '../../../mail/message.ts';
import { type PathRole, smtpPathFault } from '../../../mail/smtp-path.ts';
import { findTag, parseTagList, splitSpan, type Tag } from '../../../mail/tag-list.ts';
import type { Groups } from '../chain.ts';
import type { Fault } from '../problems.ts';
import type { Syntax } from './syntax.ts';

const MOST_FAULTS = 20;

const parseTags = memo((field: Field, caseless: boolean, dottedNames: boolean) =>
  parseTagList(field.raw, field.raw.length - field.value.length, { caseless, dottedNames }),
);

/** A tag's value without white space, for telling families apart. */
export function peek(field: Field, name: string): string | undefined {
  const tag = parseTags(field, false, false).tags.find((each) => each.name.toLowerCase() === name);
  return tag && strip(tag.value);
}

export const shown = (octets: Octets): string => quoted(visibleOctets(octets.slice(0, 80)));

/** Reads typed values out of one field's tags. A bad value is noted as a fault and read as null. */
export class TagReader {
  readonly tags: Tag[];
  readonly faults: Omit<Fault, 'location'>[] = [];

  constructor(
    readonly field: Field,
    readonly kind: 'instance' | 'signature',
    readonly syntax: Syntax,
    { dottedNames = false } = {},
  ) {
    const asWritten = parseTags(field, false, dottedNames);
    const hasCapitals = asWritten.tags.some(({ name }) => /[A-Z]/.test(name));
    const { tags, faults } = hasCapitals && syntax.caselessTags ? parseTags(field, true, dottedNames) : asWritten;
    this.tags = tags;
    for (const fault of faults) this.refuse(undefined, `The tag list is ill-formed: ${fault}.`);
  }

  refuse(part: string | undefined, detail: string): null {
    if (this.faults.length < MOST_FAULTS) this.faults.push({ code: `${this.kind}-syntax`, part, detail });
    return null;
  }

  optional(name: string): Tag | undefined {
    return findTag(this.tags, name);
  }

  required(name: string): Tag | undefined {
    const tag = this.optional(name);
    if (tag) return tag;
    const otherCase = this.tags.find((other) => other.name.toLowerCase() === name);
    const hint = otherCase ? ` Tag names are case-sensitive, so ${otherCase.name}= is an unknown tag.` : '';
    this.faults.push({
      code: `${this.kind}-tag-missing`,
      value: name,
      detail: `The field has no ${name}= tag.${hint}`,
    });
    return undefined;
  }

  text({ start, end }: Span): Octets {
    return trim(this.field.raw.slice(start, end));
  }

  integer(tag: Tag | undefined, least: number): number | null {
    if (!tag) return null;
    const value = /^\d+$/.test(tag.value) ? Math.min(Number(tag.value), Number.MAX_SAFE_INTEGER) : -1;
    return value >= least
      ? value
      : this.refuse(tag.name, `${tag.name}= must be a number from ${least}, not ${shown(tag.value)}.`);
  }

  domain(tag: Tag | undefined): string | null {
    if (!tag) return null;
    if (isDomain(tag.value)) return tag.value.toLowerCase();
    return this.refuse(tag.name, `${tag.name}= must be an unfolded ASCII domain name, not ${shown(tag.value)}.`);
  }

  /** An algorithm name or a flag. */
  word(tag: Tag, text: Octets): string {
    if (!/^[\w-]+$/.test(text)) this.refuse(tag.name, `In ${tag.name}=, ${shown(text)} is not a name.`);
    return text;
  }

  base64(tag: Tag, text: Octets = tag.value): Uint8Array | null {
    const packed = strip(text);
    const decoded = packed ? decodeBase64(packed) : null;
    if (!decoded)
      return this.refuse(
        tag.name,
        `In ${tag.name}=, ${packed ? `${shown(packed)} is not base64` : 'a value is empty'}.`,
      );
    if (!decoded.canonical && this.syntax.canonicalBase64) {
      this.refuse(tag.name, `The base64 in ${tag.name}= lacks its padding, or its pad bits are not zero.`);
    }
    return decoded.bytes;
  }

  path(tag: Tag, text: Octets, role: PathRole): Path | null {
    const path = parsePath(text);
    if (!path) return this.refuse(tag.name, `In ${tag.name}=, ${shown(text)} is not an SMTP path.`);
    const fault = smtpPathFault(path, role);
    if (fault) return this.refuse(tag.name, `In ${tag.name}=, ${shown(text)} is not an SMTP path: ${fault}.`);
    if (!path.bracketed && this.syntax.bracketsRequired) {
      this.refuse(tag.name, `In ${tag.name}=, ${shown(text)} lacks its angle brackets.`);
    }
    return path;
  }

  /** The members of `h=` or `s=`: triples joined by `,` and `|`. An ill-formed member spoils the whole tag. */
  triples(tag: Tag | undefined, shape: string): Groups<[Span, Span, Span]> {
    if (!tag) return [];
    const { raw } = this.field;
    const most = LIMITS.itemsPerTag;
    const alternatives =
      tag.value.includes('|') && this.syntax.alternatives
        ? splitSpan(raw, tag.paddedSpan, '|', most)
        : [tag.paddedSpan];
    const groups = alternatives.map((group) =>
      splitSpan(raw, group, ',', most).map((set) => splitSpan(raw, set, ':', 3)),
    );
    if (groups.flat().length > most) this.refuse(tag.name, `${tag.name}= is past the limit of ${most} items.`);
    else if (groups.every((group) => group.every((set): set is [Span, Span, Span] => set.length === 3))) {
      return groups as Groups<[Span, Span, Span]>;
    } else this.refuse(tag.name, `Each item of ${tag.name}= must be ${shape}.`);
    return [];
  }
}
