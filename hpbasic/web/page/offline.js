/**
 * The service worker of an exported site. It keeps a copy of every file, and answers from the copy
 * when the host does not. The export puts the list of files and their digest in the next two lines.
 */
const FILES = /** @type {string[]} */ ([]);
const DIGEST = "";

const PATIENCE = 3000; // milliseconds
const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several sites can share one host, and so one set of caches.
const PREFIX = `hpbasic ${worker.registration.scope} `;

async function keepCopies() {
  const cache = await caches.open(PREFIX + DIGEST);
  await cache.addAll(FILES.map((file) => new Request(file, { cache: "no-cache" })));
  await worker.skipWaiting();
}

async function dropOldCopies() {
  for (const name of await caches.keys()) {
    if (name.startsWith(PREFIX) && name !== PREFIX + DIGEST) await caches.delete(name);
  }
  await worker.clients.claim();
}

/**
 * The host comes first, so that a site that is published again shows at the next reload.
 * @param {Request} request
 */
async function answer(request) {
  const address = request.url.split(/[?#]/)[0].replace(/\/$/, "/index.html");
  const copy = await caches.match(address, { cacheName: PREFIX + DIGEST });
  if (!copy) return fetch(request);
  const fresh = fetch(address, { cache: "no-cache" }).then(
    (response) => (response.ok && !response.redirected ? response : copy),
    () => copy,
  );
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE, copy))]);
}

worker.addEventListener("install", (event) => event.waitUntil(keepCopies()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOldCopies()));
worker.addEventListener("fetch", (event) => event.respondWith(answer(event.request)));
