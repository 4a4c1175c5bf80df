import type { BlameEntry } from '@/lib/report/blame';

/** The parties that may have caused one fault, likeliest first. */
export function Suspects({ entry: { suspects }, most = suspects.length }: { entry: BlameEntry; most?: number }) {
  const isList = suspects.length > 1;
  return (
    <ol aria-label="Suspects" className={`wrap-anywhere ${isList ? 'list-decimal pl-5' : ''}`}>
      {suspects.slice(0, most).map(({ name, reason }, index) => (
        <li key={name} className={index ? 'text-muted' : ''}>
          <span className={index ? 'text-ink' : 'font-semibold'}>{name}</span>: {reason}.
        </li>
      ))}
    </ol>
  );
}
