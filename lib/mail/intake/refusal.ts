export type { Refusal } from '../../intake/refusal.ts';
