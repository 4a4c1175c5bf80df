'use client';
import { quoted, secondsToDate } from '@/lib/base/words';
import { parseTime, timeFault } from '@/lib/mail/date';
import { toALabels } from '@/lib/mail/domain';
import { envelopeFault } from '@/lib/mail/envelope';
import { splitAddresses } from '@/lib/mail/split-addresses';
import type { AnalyzeOptions } from '@/lib/protocol/options';
import { Checkbox } from '../../ui/checkbox';
import { TextField } from '../../ui/text-field';
import type { DebuggerStore } from '../state/use-debugger-store';

/** The settings that only the receiver knows. `timeNote` says which delivery time is in use. */
export function SettingsPanel({
  store: { options, setOptions },
  timeNote,
}: {
  store: DebuggerStore;
  timeNote?: string;
}) {
  const { now, mailFrom, rcptTo, trustNull, strict = false } = options;
  /** A wrong value is taken out of use, so that the verdict never rests on a half-typed one. */
  const set = <Key extends keyof AnalyzeOptions>(key: Key, value: AnalyzeOptions[Key], fault: string | null) => {
    setOptions({ [key]: fault ? undefined : value });
    return fault;
  };
  return (
    <div className="flex flex-col gap-4 p-3">
      <TextField
        label="Delivery time"
        value={now === undefined ? '' : secondsToDate(now)}
        placeholder="2026-12-20 09:00, or Unix seconds"
        hint={`A signature may be up to 14 days older than this. ${timeNote ?? 'Left empty, it is the date of the top Received field, or else now.'}`}
        onChange={(text) =>
          set('now', parseTime(text) ?? undefined, text.trim() && parseTime(text) === null ? timeFault(text) : null)
        }
      />
      <TextField
        label="MAIL FROM"
        value={mailFrom ?? ''}
        placeholder="<bounce@list.example>, or <>"
        hint="The real envelope sender. Left empty, it is not checked."
        onChange={(text) =>
          set('mailFrom', text.trim() || undefined, text.trim() ? envelopeFault({ mailFrom: text }) : null)
        }
      />
      <TextField
        label="RCPT TO"
        value={rcptTo?.join(', ') ?? ''}
        placeholder="<bo@reader.example>"
        hint="The real recipients, with commas between. Without them, a replay cannot be detected."
        onChange={(text) => set('rcptTo', splitAddresses(text), envelopeFault({ rcptTo: splitAddresses(text) }))}
      />
      <TextField
        label="Domains trusted with null recipes"
        value={trustNull?.join(', ') ?? ''}
        placeholder="gateway.example"
        hint="A null recipe from one of these gives localpass, not permerror."
        onChange={(text) => {
          const wrong = splitAddresses(text).find((domain) => !toALabels(domain));
          return set(
            'trustNull',
            splitAddresses(text),
            wrong === undefined ? null : `${quoted(wrong)} is not a domain.`,
          );
        }}
      />
      <div>
        <Checkbox checked={strict} onChange={(checked) => setOptions({ strict: checked || undefined })}>
          <span className="font-medium">Read strictly</span>
        </Checkbox>
        <p className="text-muted text-xs">
          The input is the message, octet for octet. Nothing is repaired or unpacked, so use it with a file: a paste
          often loses its CRLF.
        </p>
      </div>
    </div>
  );
}
