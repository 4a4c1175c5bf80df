'use client';
import { Check, Copy, X } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { copyText } from './browser';

interface Props {
  text: string | (() => string | Promise<string>);
  /** Names a button that has only an icon: "Copy {what}". */
  what?: string;
  className?: string;
  children?: ReactNode;
}

const ICON_ONLY =
  'text-muted hover:bg-sunken hover:text-ink inline-flex size-6 shrink-0 items-center justify-center rounded';

export function CopyButton({ text, what, className, children }: Props) {
  const [copied, setCopied] = useState<boolean | null>(null);
  useEffect(() => {
    if (copied === null) return;
    const timer = setTimeout(() => setCopied(null), 1500);
    return () => clearTimeout(timer);
  }, [copied]);

  const copy = () =>
    Promise.resolve(typeof text === 'string' ? text : text())
      .then(copyText)
      .then(setCopied, () => setCopied(false));
  const ResultIcon = copied ? Check : X;
  const Icon = copied === null ? Copy : ResultIcon;
  const label = what && `Copy ${what}`;
  return (
    <button
      type="button"
      onClick={copy}
      aria-label={label}
      title={label}
      className={`relative ${className ?? (children ? 'button' : ICON_ONLY)}`}
    >
      <Icon size={14} aria-hidden />
      {children}
      <span aria-live="polite" className="sr-only">
        {copied !== null && (copied ? 'Copied' : 'Could not copy')}
      </span>
    </button>
  );
}
