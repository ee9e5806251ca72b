// Shows the kept notice page when a page cannot be fetched. It stores nothing: outbox.js does.
"use strict";

const PAGE = "{% url 'filing:outbox' %}";
const NOTICE_PAGES = [PAGE, "{% url 'filing:new' %}"];
const PATIENCE_MS = 8000;
const kept = (address) => caches.match(address, { ignoreVary: true });

async function pageOrKept(request, isNotice) {
  const fetched = fetch(request);
  try {
    // A weak signal does not fail, it hangs. Other pages may rightly take long.
    const late = new Promise((_resolve, reject) => isNotice && setTimeout(reject, PATIENCE_MS));
    const response = await Promise.race([fetched, late]);
    return (isNotice && response.status >= 500 && (await kept(PAGE))) || response;
  } catch (error) {
    return (await kept(PAGE)) || fetched;
  }
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const { pathname, searchParams } = new URL(request.url);
  if (request.method !== "GET") return;
  if (request.mode === "navigate") {
    event.respondWith(pageOrKept(request, NOTICE_PAGES.includes(pathname)));
  } else if (request.destination && searchParams.has("kept")) {
    event.respondWith(kept(request).then((file) => file || fetch(request)));
  }
});
