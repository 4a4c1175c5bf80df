'use client';
import { Hammer, X } from 'lucide-react';
import { useState } from 'react';
import { whyImpossible } from '@/lib/lab/breakages';
import { PRESETS } from '@/lib/lab/presets';
import { Choice } from '../ui/choice';
import { BreakIt, UnsignedStrip } from './break-it';
import { StepCard } from './controls';
import { HopChanges } from './hop-changes';
import type { HopProps } from './hop-props';
import { HopRoute, HopSigning, UnsignedHopDomain } from './hop-signing';
import type { KeyName } from './state/lab-state';

const PARTS: Record<string, string> = { changes: 'Changes', route: 'Domain and envelope', signing: 'Signing' };

const UNSIGNED_PARTS = { changes: 'Changes', route: 'Domain' };

interface Props extends HopProps {
  ownKeys: KeyName[];
  open: boolean;
  onToggle(): void;
  onRemove(): void;
  onKeys(): void;
}

function badgeFor({ unsigned, breakage, tampering, number }: HopProps['hop']): string | null {
  if (unsigned) return 'unsigned';
  if (!breakage || whyImpossible(breakage, number)) return null;
  return breakage === 'by-hand' && !tampering ? null : 'broken';
}

export function HopCard({ open, onToggle, onRemove, ownKeys, onKeys, ...props }: Props) {
  const { hop } = props;
  const [part, setPart] = useState<string>(hop.isAuthor ? 'route' : 'changes');
  const parts = {
    changes: <HopChanges {...props} />,
    route: hop.unsigned ? <UnsignedHopDomain {...props} /> : <HopRoute {...props} />,
    signing: <HopSigning {...props} ownKeys={ownKeys} onKeys={onKeys} />,
  };
  const badge = badgeFor(hop);
  const heading = (
    <>
      <span className="flex min-w-0 flex-1 flex-wrap items-baseline gap-x-2">
        <span className="wire truncate">{hop.domain}</span>
        <span className="text-muted text-xs">{hop.isAuthor ? 'Author' : PRESETS[hop.preset].title}</span>
      </span>
      {badge && (
        <span className="bg-warn-soft text-warn inline-flex shrink-0 items-center gap-1 rounded px-1.5 py-0.5 text-xs font-medium">
          <Hammer size={12} aria-hidden />
          {badge}
        </span>
      )}
    </>
  );
  const remove = !hop.isAuthor && (
    <button
      type="button"
      className="button button-quiet px-1.5"
      aria-label={`Remove hop ${hop.number}`}
      title="Remove this hop"
      onClick={onRemove}
    >
      <X size={16} />
    </button>
  );
  return (
    <StepCard label={`Hop ${hop.number}`} heading={heading} action={remove} open={open} onToggle={onToggle}>
      {hop.unsigned ? <UnsignedStrip {...props} /> : <BreakIt {...props} />}
      <div>
        <Choice label="Settings" options={hop.unsigned ? UNSIGNED_PARTS : PARTS} value={part} onChange={setPart} />
      </div>
      {Object.entries(parts).map(([name, content]) => (
        <div key={name} hidden={name !== part} className="flex flex-col gap-2.5">
          {content}
        </div>
      ))}
    </StepCard>
  );
}
