// Every draft's rules. A new draft has one line here, and one in ids.ts.
export { clayton08, jan2026, mailVersion, march2026 } from './early.ts';
export { ietf00 } from './ietf-00.ts';
export { ietf01, ietf02, ietf03, ietf04, ietf05, ietf06 } from './ietf-01-to-06.ts';
export { ietf07 } from './ietf-07.ts';
export { ietf08 } from './ietf-08.ts';
export { ietf09 } from './ietf-09.ts';
export { ietf11 } from './ietf-11.ts';
