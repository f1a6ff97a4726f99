// Keeps one whole release for offline use. The build puts RELEASE before this: the page's hash, and the other files.
//
// Every file but the page has its content's hash in its name, so a page can only ever load files of its own release.

/* global RELEASE */

const PREFIX = `headwater ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE.page;

async function install() {
  const cache = await caches.open(CACHE);
  // All or nothing. The integrity check fails the install while a host still serves the previous page.
  await cache.addAll([new Request("./index.html", { cache: "reload", integrity: RELEASE.page }), ...RELEASE.assets]);
  await self.skipWaiting();
}

/** Keeps the release before this one too, for tabs that are still running it. */
async function activate() {
  const earlier = (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== CACHE);
  await Promise.all(earlier.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

/** The newest page if the network gives it promptly, and otherwise the stored one. */
async function page(request) {
  const fresh = await fetch(request.url, { cache: "no-cache", signal: AbortSignal.timeout(4000) }).catch(() => null);
  if (fresh?.ok && !fresh.redirected) return fresh;
  const stored = await caches.match("./index.html", { cacheName: CACHE });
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
    event.respondWith(page(request));
  } else if (path.startsWith(`${scope}assets/`)) {
    event.respondWith(caches.match(request, { ignoreVary: true }).then((stored) => stored ?? fetch(request)));
  }
});
