// Opens the entry pages with no signal. It never touches the queue, which the pages keep in IndexedDB.

const { release, assets, ownAssets, pagePattern, logoutUrl, deviceUrl } = {{ settings|safe }};
const ASSETS = `escapement-assets-${release}`;
const PAGES = "escapement-pages";
const PATIENCE_MS = 3000;
const NOT_KEPT = "This page is not on this device. Connect, sign in and open it once. Unsent entries are still here.";

const isEntryPage = (url) => new RegExp(pagePattern).test(new URL(url, location).pathname);

// A release's files are fetched together or not at all, so a page never runs half of each of two.
self.addEventListener("install", (event) => {
  const requests = assets.map((url) => new Request(url, { cache: "no-cache" }));
  event.waitUntil(caches.open(ASSETS).then((cache) => cache.addAll(requests)).then(() => self.skipWaiting()));
});

async function dropOtherReleases() {
  const others = (await caches.keys()).filter((name) => name.startsWith("escapement-assets-") && name !== ASSETS);
  await Promise.all(others.map((name) => caches.delete(name)));
  await self.clients.claim();
}

self.addEventListener("activate", (event) => event.waitUntil(dropOtherReleases()));

async function entryPage(request) {
  const kept = await caches.match(request.url, { cacheName: PAGES, ignoreSearch: true, ignoreVary: true });
  const fresh = fetch(request);
  if (!kept) return fresh.catch(() => new Response(NOT_KEPT, { status: 503, headers: { "Content-Type": "text/plain" } }));
  // One bar of signal can be worse than none: the request neither fails nor ends.
  const tooSlow = new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept));
  return Promise.race([fresh.then((response) => (response.status >= 500 ? kept : response), () => kept), tooSlow]);
}

// The device's page leads back to the sheets; the browser's error page does not.
async function otherPage(request) {
  try {
    return await fetch(request);
  } catch {
    return (await caches.match(deviceUrl, { cacheName: PAGES, ignoreVary: true })) ? Response.redirect(deviceUrl) : Response.error();
  }
}

async function asset(request) {
  return (await caches.match(request.url, { cacheName: ASSETS, ignoreVary: true })) ?? fetch(request);
}

// Only a sign-out that worked: a slip of the thumb with no signal must not end the day's entry.
async function signOut(request) {
  const response = await fetch(request);
  if (response.type === "opaqueredirect") await caches.delete(PAGES);
  return response;
}

self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname } = new URL(request.url);
  if (request.method === "POST" && pathname === logoutUrl) event.respondWith(signOut(request));
  else if (request.method !== "GET") return;
  else if (request.mode === "navigate" && isEntryPage(request.url)) event.respondWith(entryPage(request));
  else if (request.mode === "navigate" && pathname.endsWith("/")) event.respondWith(otherPage(request));
  else if (assets.includes(pathname) && (pathname.startsWith(ownAssets) || isEntryPage(request.referrer))) event.respondWith(asset(request));
});
