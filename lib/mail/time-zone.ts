// Time zones as dates name them.

/**
 * Hours east of UTC. The American names are those of RFC 5322 §4.3. Any other name that stands for several zones, as
 * IST and BST do, is left out.
 */
const NAMED_ZONES: [hours: number, names: string][] = [
  [-10, 'HST'],
  [-9, 'AKST'],
  [-8, 'PST AKDT'],
  [-7, 'MST PDT'],
  [-6, 'CST MDT'],
  [-5, 'EST CDT'],
  [-4, 'EDT'],
  [0, 'Z UT UTC GMT WET'],
  [1, 'CET MET MEZ WEST WAT'],
  [2, 'CEST MEST MESZ EET SAST CAT'],
  [3, 'EEST MSK EAT'],
  [8, 'AWST HKT SGT'],
  [9, 'JST KST'],
  [9.5, 'ACST'],
  [10, 'AEST'],
  [10.5, 'ACDT'],
  [11, 'AEDT'],
  [12, 'NZST'],
  [13, 'NZDT'],
];
// "+0100", "+01:00" or "UTC+1". The name of the zone may follow, as Go prints it.
const OFFSET =
  /^(?:(?:UTC?|GMT) ?)?(?<sign>[+-])(?<hours>[01]?\d|2[0-3]):?(?<minutes>[0-5]\d)?(?: (?![AP]M)[A-Z]{2,5})?$/;

/** Seconds east of UTC. Null if the zone is not known. */
export function zoneOffset(written: string): number | null {
  const zone = written.trim().toUpperCase();
  const { sign, hours, minutes = 0 } = OFFSET.exec(zone)?.groups ?? {};
  if (sign) return (sign === '-' ? -60 : 60) * (Number(hours) * 60 + Number(minutes));
  const [, name = '', summerTime] = /^(\w+)( DST)?$/.exec(zone) ?? [];
  const named = NAMED_ZONES.find(([, names]) => names.split(' ').includes(name));
  return named ? (named[0] + (summerTime ? 1 : 0)) * 3600 : null;
}
