export function Busy({ size, progress }: { size: number; progress: { done: number; total: number } | null }) {
  return (
    <div role="status" className="card mx-auto mt-24 flex w-full max-w-md flex-col gap-3 p-6">
      <h1 className="text-base font-semibold">Checking {(size / 1e6).toFixed(1)} MB…</h1>
      <progress
        aria-label="Revisions hashed"
        className="accent-accent w-full"
        value={progress?.done}
        max={progress?.total}
      />
      <p className="text-muted">
        {progress ? `${progress.done} of ${progress.total} revisions hashed.` : 'Reading the message.'} New input
        cancels this.
      </p>
    </div>
  );
}
