/** The rules that change how the two fields are read. */
export interface Syntax {
  caselessTags: boolean;
  /** `|` separates alternatives in `h=` and `s=`. */
  alternatives: boolean;
  canonicalBase64: boolean;
  bracketsRequired: boolean;
  nextDomain: boolean;
}
