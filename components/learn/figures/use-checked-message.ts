import { useEffect, useState } from 'react';
import { type JobAnalysis, useAnalysis } from '@/components/debugger/state/use-analysis';
import { blobOf } from '@/lib/base/blob';
import { errorText } from '@/lib/base/words';
import type { Job } from '@/lib/hosts/worker/job';
import type { LessonMessage } from '@/lib/lessons/delivery';

interface LessonJob<Built> extends Job {
  delivered: Built;
}

type BuildResult<Settings, Built> = { settings: Settings; job?: LessonJob<Built>; error?: string };

function jobFor<Built extends LessonMessage>(delivered: Built): LessonJob<Built> {
  const { message, options, keys } = delivered;
  return { delivered, input: blobOf(message), options, keys, withoutDns: true };
}

/** Builds a figure's message whenever its settings change, and has the debugger's worker check it. */
export function useCheckedMessage<Settings, Built extends LessonMessage>(
  build: (settings: Settings) => Promise<Built>,
  settings: Settings,
) {
  const [built, setBuilt] = useState<BuildResult<Settings, Built> | null>(null);
  useEffect(() => {
    let current = true;
    build(settings).then(
      (delivered) => current && setBuilt({ settings, job: jobFor(delivered) }),
      (error: unknown) => current && setBuilt({ settings, error: errorText(error) }),
    );
    return () => {
      current = false;
    };
  }, [build, settings]);

  const job = built?.job ?? null;
  const { client, analysis, failure } = useAnalysis(job);
  // Partial reports lack bounces and other drafts, and would make a figure flicker at each keystroke.
  const [finished, setFinished] = useState<JobAnalysis<LessonJob<Built>> | null>(null);
  useEffect(() => {
    if (!analysis || analysis.stage === 'done') setFinished(analysis);
  }, [analysis]);

  const error = built?.error ?? failure ?? finished?.report.refusal?.message ?? null;
  const busy = built?.settings !== settings || (!error && finished?.job !== job);
  // A result is never shown beside input that could not be used.
  return { client, job, analysis: error ? null : finished, error, busy };
}
