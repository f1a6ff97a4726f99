// Keeps one whole release for offline use. The build puts RELEASE before this: the page's hash, and the other files.
//
// Every file but the page has its content's hash in its name, so a page can only ever load files of its own release.

/* global RELEASE */

const PREFIX = `headwater ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE.page;
const PAGE = "./index.html";
/** Each cache lists its release's files, so that a later release can tell whether it is whole. */
const LIST = "./files.json";

let filling = null;

/** A failed install, or a browser short of room, can leave a cache empty or with files missing. */
async function isWhole(cacheName) {
  const stored = (path) => caches.match(path, { cacheName, ignoreVary: true });
  const assets = cacheName === CACHE ? RELEASE.assets : ((await (await stored(LIST))?.json()) ?? []);
  return (await Promise.all([PAGE, ...assets].map(stored))).every(Boolean);
}

/** The caches of other releases, the newest first. */
async function otherCaches() {
  return (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE).toReversed();
}

async function download() {
  if (await isWhole(CACHE)) return;
  try {
    const cache = await caches.open(CACHE);
    await cache.put(LIST, new Response(JSON.stringify(RELEASE.assets)));
    // All or nothing. The integrity check fails this while a host serves another release's page.
    await cache.addAll([new Request(PAGE, { cache: "reload", integrity: RELEASE.page }), ...RELEASE.assets]);
  } catch (error) {
    await caches.delete(CACHE);
    throw error;
  }
}

/** Stores this release, unless it is stored whole. One at a time, since a download that fails deletes the cache. */
function fill() {
  return (filling ??= download().finally(() => (filling = null)));
}

async function install() {
  await fill();
  await self.skipWaiting();
}

/** Keeps the last whole release before this one too, for tabs that are still running it. */
async function activate() {
  const others = await otherCaches();
  const kept = (await Promise.all(others.map(isWhole))).indexOf(true);
  await Promise.all(others.filter((_, at) => at !== kept).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** A file from a whole release, this one for choice. */
async function storedFile(request) {
  for (const cacheName of [CACHE, ...(await otherCaches())]) {
    const stored = await caches.match(request, { cacheName, ignoreVary: true });
    if (stored && (await isWhole(cacheName))) return stored;
  }
  return undefined;
}

/** The newest page if the network gives it promptly, and otherwise the stored one. */
async function page(event) {
  const { request } = event;
  const fresh = await fetch(request.url, { cache: "no-cache", signal: AbortSignal.timeout(4000) }).catch(() => null);
  // A worker is installed only once, so nothing else would replace files that the browser has evicted.
  if (fresh?.ok) event.waitUntil(fill().catch(() => {}));
  if (fresh?.ok && !fresh.redirected) return fresh;
  const stored = await storedFile(PAGE);
  // A host may have redirected index.html, and a browser refuses a redirected response for a navigation.
  return stored ? new Response(stored.body, stored) : fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { scope } = self.registration;
  const path = request.url.split(/[?#]/)[0];
  if (request.mode === "navigate" && [scope, `${scope}index.html`].includes(path)) {
    event.respondWith(page(event));
  } else if (path.startsWith(`${scope}assets/`)) {
    event.respondWith(storedFile(request).then((stored) => stored ?? fetch(request)));
  }
});
