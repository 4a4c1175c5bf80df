import { useEffect, useState } from 'react';
import { type Outcome, useAnalysis } from '@/components/debugger/state/use-analysis';
import { blobOf } from '@/lib/base/blob';
import { errorText } from '@/lib/base/words';
import type { Scene } from '@/lib/lab/lessons/scene';
import type { Job } from '@/lib/worker/job';

interface SceneJob<Built> extends Job {
  scene: Built;
}

type Staged<Settings, Built> = { settings: Settings; job?: SceneJob<Built>; error?: string };

function jobFor<Built extends Scene>(scene: Built): SceneJob<Built> {
  const { message, options, keys } = scene;
  return { scene, input: blobOf(message), options, keys, sealed: true };
}

/** Signs a scene whenever its settings change, and has the debugger's worker check it. */
export function useScene<Settings, Built extends Scene>(
  stage: (settings: Settings) => Promise<Built>,
  settings: Settings,
) {
  const [staged, setStaged] = useState<Staged<Settings, Built> | null>(null);
  useEffect(() => {
    let current = true;
    stage(settings).then(
      (scene) => current && setStaged({ settings, job: jobFor(scene) }),
      (error: unknown) => current && setStaged({ settings, error: errorText(error) }),
    );
    return () => {
      current = false;
    };
  }, [stage, settings]);

  const job = staged?.job ?? null;
  const { client, outcome, failure } = useAnalysis(job);
  // Earlier stages lack bounces and other drafts, and would make a figure flicker at each key.
  const [finished, setFinished] = useState<Outcome<SceneJob<Built>> | null>(null);
  useEffect(() => {
    if (!outcome || outcome.stage === 'done') setFinished(outcome);
  }, [outcome]);

  const error = staged?.error ?? failure ?? finished?.report.refusal?.message ?? null;
  const busy = staged?.settings !== settings || (!error && finished?.job !== job);
  // A result is never shown beside input that could not be used.
  return { client, job, outcome: error ? null : finished, error, busy };
}
