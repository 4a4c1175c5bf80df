'use client';
import { shorten } from '@/lib/base/words';
import { explainTag, type FieldKind, FLAGS } from '@/lib/reference/tags';
import type { TagReport } from '@/lib/report/schema';
import { CopyButton } from '../../ui/copy-button';
import { ReferenceLink } from '../reference-link';
import { useHighlight } from '../state/highlight';
import { useReportContext } from '../state/report-context';

const flagMeanings = (value: string): string[] =>
  [...new Set(value.split(',', 20).map((flag) => flag.trim()))].map(
    (flag) => `${shorten(flag)}: ${FLAGS.get(flag) ?? 'Not a known flag, so it has no effect.'}`,
  );

/** Each tag of a field, decoded and explained. */
export function Tags({ id, kind, tags }: { id: string; kind: FieldKind; tags: TagReport[] }) {
  const { draft } = useReportContext().report;
  const highlight = useHighlight();
  return (
    <ul aria-label="Tags" className="-mx-1.5 flex flex-col">
      {tags.map(({ name, value, decoded }, index) => {
        const entry = explainTag(kind, name, draft);
        return (
          <li key={index} className="flex items-start gap-2 rounded px-1.5 py-1" {...highlight(`${id}.${name}`)}>
            <span className="wire min-w-7 shrink-0 py-0.5 font-semibold">{shorten(name, 24)}=</span>
            <div className="min-w-0 flex-1">
              <div className="wire py-0.5">
                {shorten(decoded ?? value, decoded ? 600 : 110)}
                {decoded && <span className="text-muted ml-2 text-xs">{shorten(value, 24)}</span>}
              </div>
              <p className="text-muted text-xs">
                {entry ? <ReferenceLink anchor={entry.anchor}>{entry.title}</ReferenceLink> : 'Unknown tag'}.{' '}
                {entry?.meaning ?? 'It is ignored, but it is signed all the same.'}
              </p>
              {kind === 'signature' &&
                name === 'f' &&
                flagMeanings(value).map((meaning) => (
                  <p key={meaning} className="text-xs">
                    {meaning}
                  </p>
                ))}
            </div>
            <CopyButton text={decoded ?? value} what={`the value of ${shorten(name, 24)}=`} />
          </li>
        );
      })}
    </ul>
  );
}
