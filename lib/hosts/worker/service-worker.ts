// Keeps the debugger's own files, so that after one visit it opens with no network. It never sees or stores mail:
// a link's message is in the fragment, which is not part of a request.

interface ExtendableEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface FetchEvent extends ExtendableEvent {
  request: Request;
  respondWith(response: Promise<Response>): void;
}

// TypeScript cannot load the types of both a page and a service worker.
const scope = self as unknown as { skipWaiting(): Promise<void>; clients: { claim(): Promise<void> } };

const CACHE = 'dkim2-debugger';
const HASHED_FILE = /\/(?:_next\/static|workers)\/[\w./~-]+\.(?:js|css)/g;
// After this long without an answer, the cached copy is served instead.
const PATIENCE_MILLISECONDS = 3000;

const isHashed = (path: string): boolean => /^\/(?:_next\/static|workers)\//.test(path);
const isPlainFile = (path: string): boolean => path === '/icon.svg' || path.startsWith('/examples/');

/**
 * Keeps the files that some text names, and those that a worker among them loads on demand. Returns all their paths.
 * It takes one at a time, so that it does not slow the first paste.
 */
async function keepFilesIn(cache: Cache, text: string): Promise<string[]> {
  const kept: string[] = [];
  for (const path of new Set(text.match(HASHED_FILE))) {
    if (!(await cache.match(path))) await cache.add(path);
    const code = path.startsWith('/workers/') ? await (await cache.match(path))?.text() : '';
    kept.push(path, ...(await keepFilesIn(cache, code ?? '')));
  }
  return kept;
}

/** Caches the page's files and then the page, so that a cached page is never without them. Deletes older builds' files. */
async function keepPage(page: Response): Promise<void> {
  if (!page.ok || page.redirected) return;
  const cache = await caches.open(CACHE);
  const kept = await keepFilesIn(cache, await page.clone().text());
  if (!(await cache.match('/icon.svg'))) await cache.add('/icon.svg');
  await cache.put('/', page);
  for (const { url } of await cache.keys()) {
    const { pathname } = new URL(url);
    if (isHashed(pathname) && !kept.includes(pathname)) await cache.delete(url);
  }
}

async function keepPlainFile(path: string, response: Response): Promise<void> {
  if (response.ok) await (await caches.open(CACHE)).put(path, response);
}

async function networkFirst(event: FetchEvent, path: string): Promise<Response> {
  const fetched = fetch(event.request).then((response) => {
    const storing = path === '/' ? keepPage(response.clone()) : keepPlainFile(path, response.clone());
    return { response, storing };
  });
  event.waitUntil(fetched.then(({ storing }) => storing).catch(() => {}));
  const fresh = fetched.then(({ response }) => response);
  const kept = await caches.match(path, { ignoreVary: true });
  if (!kept) return fresh;
  const afterWaiting = new Promise<Response>((resolve) => setTimeout(resolve, PATIENCE_MILLISECONDS, kept));
  return Promise.race([
    fresh.then(
      (response) => (response.status < 500 ? response : kept),
      () => kept,
    ),
    afterWaiting,
  ]);
}

self.addEventListener('install', (event) => {
  (event as ExtendableEvent).waitUntil(
    fetch('/')
      .then(keepPage)
      .then(() => scope.skipWaiting()),
  );
});

self.addEventListener('activate', (event) => (event as ExtendableEvent).waitUntil(scope.clients.claim()));

self.addEventListener('fetch', (given) => {
  const event = given as FetchEvent;
  const { origin, pathname } = new URL(event.request.url);
  if (origin !== location.origin || event.request.method !== 'GET') return;
  if (isHashed(pathname))
    event.respondWith(caches.match(pathname, { ignoreVary: true }).then((kept) => kept ?? fetch(event.request)));
  else if (isPlainFile(pathname) || (pathname === '/' && event.request.mode === 'navigate'))
    event.respondWith(networkFirst(event, pathname));
});

export {};
