import { SiteHeader } from '@/components/ui/site-header';

export default function NotFound() {
  return (
    <>
      <SiteHeader />
      <main className="mx-auto max-w-xl px-4 py-24 text-center">
        <h1 className="text-2xl font-semibold">There is no such page</h1>
        <p className="text-muted mt-2">
          <a className="link" href="/">
            Go to the debugger
          </a>
        </p>
      </main>
    </>
  );
}
