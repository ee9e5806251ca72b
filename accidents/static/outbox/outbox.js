// Notices that wait for a connection. Every page shows them, and sends those of whoever is signed
// in. A notice leaves the outbox only when the server has given its number, or its author says so.
"use strict";

window.outbox = (function () {
  const STORE = "notices", CACHE = "noupath.notice", AUTHOR = "noupath.author", KEPT = "noupath.kept";
  const RETRY_MS = 20000, ASK_MS = 6000, SEND_MS = 45000, YEAR_S = 365 * 24 * 3600;
  const section = document.getElementById("outbox");
  const settings = section.dataset;
  const sent = []; // shown until the page is left, and never stored
  let hindrance = "waiting", isSending = false, timer;

  // Storage may be full or switched off, and neither must break a page.
  async function quietly(action) {
    try {
      return await action();
    } catch (error) {
      return null;
    }
  }

  // IndexedDB, unlike localStorage, says when a notice has reached the disk.
  function inStore(mode, action) {
    return new Promise((resolve, reject) => {
      const opening = indexedDB.open("noupath.outbox", 1);
      opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "id" });
      opening.onerror = () => reject(opening.error);
      opening.onsuccess = () => {
        const transaction = opening.result.transaction(STORE, mode, { durability: "strict" });
        const request = action(transaction.objectStore(STORE));
        transaction.oncomplete = () => resolve(request.result);
        transaction.onabort = () => reject(transaction.error);
        opening.result.close();
      };
    });
  }

  const put = (notice) => inStore("readwrite", (store) => store.put(notice));
  const remove = (notice) => inStore("readwrite", (store) => store.delete(notice.id));
  const notices = async () =>
    (await inStore("readonly", (store) => store.getAll())).sort((a, b) => a.writtenAt - b.writtenAt);

  // Whoever this page was made for. The kept page is nobody's, so there it is the last to sign in.
  function author() {
    if (settings.user) return { id: settings.user, name: settings.name };
    try {
      return JSON.parse(localStorage[AUTHOR]);
    } catch (error) {
      return null;
    }
  }

  const isOwn = (notice) => notice.author.id === (author() || {}).id;

  function line(notice) {
    const item = section.querySelector("template").content.firstElementChild.cloneNode(true);
    const state = notice.filed ? "sent" : !isOwn(notice) ? "foreign" : notice.errors ? "refused" : hindrance;
    const { place, date } = notice.answers;
    item.dataset.state = state;
    item.querySelector("b").textContent = (state === "foreign" ? notice.author.name : `${place}, ${date}`) + ":";
    item.querySelector("[data-correct]").href = `${settings.page}#${notice.id}`;
    if (notice.filed) {
      Object.assign(item.querySelector("[data-report]"), { href: notice.filed.address, textContent: notice.filed.number });
    }
    item.querySelector("button").addEventListener("click", ({ target }) => {
      if (confirm(target.dataset.question)) remove(notice).then(show);
    });
    item.querySelectorAll("[data-in]").forEach((part) => part.dataset.in.split(" ").includes(state) || part.remove());
    return item;
  }

  async function show() {
    const waiting = await notices();
    // Sign-out clears the browser's storage, unless this cookie says that a notice would be lost.
    document.cookie = `outbox=1; path=/; samesite=lax; max-age=${waiting.length ? YEAR_S : 0}`;
    const list = section.querySelector("ul"), lines = [...sent, ...waiting].map(line);
    const isSame = list.innerHTML === lines.map((item) => item.outerHTML).join("");
    if (!isSame) list.replaceChildren(...lines); // or a screen reader would repeat it at each try
    section.hidden = lines.length === 0;
    section.className = `notice ${waiting.length ? "warning" : "success"}`;
  }

  function ask(options, limitMs) {
    const limit = new AbortController();
    setTimeout(() => limit.abort(), limitMs);
    return fetch(settings.send, { redirect: "manual", signal: limit.signal, ...options });
  }

  async function isReachable() {
    const response = await quietly(() => ask({}, ASK_MS));
    return Boolean(response) && response.status < 500;
  }

  async function send(notice, token) {
    const waited_s = Math.round((Date.now() - notice.writtenAt) / 1000);
    const body = new URLSearchParams({ ...notice.answers, author: notice.author.id, waited_s });
    const response = await ask({ method: "POST", body, headers: { "X-CSRFToken": token } }, SEND_MS);
    const reply = await response.json();
    if (response.ok && reply.number) {
      await remove(notice);
      sent.push({ ...notice, filed: reply });
    } else if (reply.errors) {
      await put({ ...notice, errors: reply.errors, answers: { ...notice.answers, ...reply.answers } });
    }
  }

  const sendable = async () => (await notices()).filter((notice) => isOwn(notice) && !notice.errors);

  async function sendOwn() {
    const own = await sendable();
    if (!own.length) return;
    hindrance = "waiting";
    const response = await ask({}, SEND_MS);
    if (response.type === "opaqueredirect") hindrance = "signed-out";
    if (response.status === 403) hindrance = "forbidden";
    if (!response.ok) return;
    const { user, token } = await response.json();
    for (const notice of own) {
      if (notice.author.id === user) await quietly(() => send(notice, token));
      else hindrance = "signed-out";
    }
  }

  async function flush() {
    await quietly(show);
    if (isSending) return;
    isSending = true;
    clearTimeout(timer);
    await quietly(sendOwn);
    isSending = false;
    await quietly(show);
    if (((await quietly(sendable)) || []).length) timer = setTimeout(flush, RETRY_MS);
  }

  async function add(notice) {
    await put(notice);
    quietly(() => navigator.storage.persist());
    await quietly(show);
    section.focus();
    flush();
  }

  // Keep the empty notice page and its files. It is fetched anew each day and in each language.
  async function keepPage() {
    await navigator.serviceWorker.register(settings.worker, { scope: "/" });
    await navigator.serviceWorker.ready;
    const stamp = `${document.documentElement.lang} ${new Date().toDateString()}`;
    if (localStorage[KEPT] === stamp && (await caches.has(CACHE))) return;
    const page = await fetch(settings.page, { redirect: "error" });
    if (!page.ok) return;
    const parsed = new DOMParser().parseFromString(await page.clone().text(), "text/html");
    const files = Array.from(parsed.querySelectorAll("link, script"), (tag) =>
      new Request(tag.getAttribute("href") || tag.getAttribute("src"), { cache: "no-cache" }));
    const cache = await caches.open(CACHE);
    await cache.addAll(files);
    await cache.put(settings.page, page);
    localStorage[KEPT] = stamp;
  }

  const forgetAuthor = () => quietly(() => localStorage.removeItem(AUTHOR));
  if (settings.name) {
    quietly(() => localStorage.setItem(AUTHOR, JSON.stringify(author())));
    quietly(keepPage); // browsers allow this only on an HTTPS site
  } else if (settings.user) forgetAuthor();
  document.querySelectorAll("form[data-sign-out]").forEach((form) => form.addEventListener("submit", forgetAuthor));
  addEventListener("online", flush);
  addEventListener("pageshow", flush);
  document.addEventListener("visibilitychange", () => document.hidden || flush());

  return { add, author, isOwn, isReachable, notices };
})();
