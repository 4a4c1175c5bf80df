'use client';
import { Lock, Undo2 } from 'lucide-react';
import type { Result } from '@/lib/protocol/dkim2/problems';
import { Alert } from '../ui/alert';
import { Checkbox } from '../ui/checkbox';
import { FileButton } from '../ui/file-button';
import { StatusIcon } from '../ui/status';
import examples from './examples.json';
import { SourceBox } from './source-box';
import { SourceHelp } from './source-help';
import { namedFiles } from './state/dropped-files';
import type { DebuggerStore } from './state/use-debugger-store';

const PLACEHOLDER = `Paste a raw message here, or just its header fields.

DKIM2-Signature: i=1; m=1; t=…; d=author.example; mf=…; rt=…; s=…
Message-Instance: m=1; h=sha256:…:…
From: Ann <ann@author.example>
…

An mbox, an SMTP log, JSON, a permalink or a lone r= value works too.`;

export function StartScreen({ store, error }: { store: DebuggerStore; error: string | null }) {
  return (
    <div className="in-data-opening:hidden mx-auto flex w-full max-w-4xl flex-col gap-4 py-4 sm:py-8">
      <div>
        <h1 className="text-2xl font-semibold tracking-tight sm:text-3xl">
          See what failed in a DKIM2 message, and why
        </h1>
        <p className="text-muted mt-2 text-base">
          Every hash and signature checked, every recipe decoded, every revision rebuilt. New to DKIM2?{' '}
          <a className="link" href="/learn">
            Learn the format
          </a>
          .
        </p>
      </div>
      {error && <Alert>{error}</Alert>}
      {store.options.strict && (
        <Checkbox checked onChange={() => store.setOptions({ strict: undefined })}>
          Read strictly: the input is the message, with no repair, container or link
        </Checkbox>
      )}
      <div className="card has-[textarea:focus]:border-accent overflow-hidden shadow-sm">
        <SourceBox
          store={store}
          placeholder={PLACEHOLDER}
          className="placeholder:text-muted block h-64 w-full sm:h-56 resize-y p-4 outline-none"
        />
        <div className="bg-sunken flex flex-wrap items-center gap-x-3 gap-y-2 border-t px-3 py-2">
          <FileButton multiple onFiles={(files) => store.openFiles(namedFiles(files))}>
            Open files
          </FileButton>
          <FileButton folder className="button max-sm:hidden" onFiles={(files) => store.openFiles(namedFiles(files))}>
            Open a folder
          </FileButton>
          <span className="text-muted max-sm:hidden">or drop them anywhere</span>
          {store.stepsBack && (
            <button type="button" className="button" onClick={store.goBack}>
              <Undo2 size={15} aria-hidden />
              Restore the last message
            </button>
          )}
          <span className="text-muted flex items-center gap-1.5 sm:ml-auto">
            <Lock size={14} className="shrink-0" aria-hidden />
            It stays in your browser. Only DNS names are sent.
          </span>
        </div>
      </div>
      <section aria-labelledby="examples">
        <h2 id="examples" className="eyebrow mb-2">
          Or try an example
        </h2>
        <ul className="grid gap-2 sm:grid-cols-2 md:grid-cols-3">
          {examples.map(({ id, title, summary, result }) => (
            <li key={id}>
              <button
                type="button"
                className="card hover:border-accent flex size-full items-start gap-2 px-3 py-2 text-left"
                onClick={() => store.openExample(id, title)}
              >
                <span className="mt-0.5">
                  <StatusIcon status={result as Result} />
                </span>
                <span>
                  <span className="block font-medium">{title}</span>
                  <span className="text-muted block text-xs">{summary}</span>
                </span>
              </button>
            </li>
          ))}
        </ul>
      </section>
      <SourceHelp open={Boolean(error)} />
    </div>
  );
}
