// The first notice's form: the phone's position, and the way into the outbox.
"use strict";

(function () {
  const NOT_ANSWERS = ["", "csrfmiddlewaretoken", "opened_by", "enter", "language"];
  const byId = (id) => document.getElementById(id);
  const form = byId("answers");
  const isKeptPage = "outboxOnly" in form.dataset;
  const author = outbox.author();
  const controls = Array.from(form.elements).filter(({ name }) => !NOT_ANSWERS.includes(name));
  const newKey = () => Array.from(crypto.getRandomValues(new Uint32Array(3)), (n) => n.toString(16)).join("-");
  let corrected = null;

  function fill(answers, errors) {
    for (const control of controls) {
      if (control.type === "radio") control.checked = control.value === answers[control.name];
      else control.value = answers[control.name] || "";
    }
    form.querySelectorAll(".errorlist, .error-summary").forEach((error) => error.remove());
    form.querySelectorAll(".invalid").forEach((field) => field.classList.remove("invalid"));
    byId("located").textContent = "";
    for (const [name, text] of Object.entries(errors)) {
      const error = Object.assign(document.createElement("p"), { className: "errorlist", textContent: text });
      const control = controls.find((each) => each.name === name);
      const field = control && control.closest(".field");
      error.setAttribute("role", "alert");
      if (field) field.classList.add("invalid");
      if (field) field.firstElementChild.after(error);
      else form.prepend(error);
    }
  }

  function warn(id) {
    byId(id).hidden = false;
    byId(id).focus();
  }

  async function queue() {
    const answers = Object.fromEntries(Array.from(new FormData(form)).filter(([name]) => !NOT_ANSWERS.includes(name)));
    if (!answers.date.trim() || !answers.place.trim() || !answers.type) return warn("incomplete");
    answers.key = answers.key || newKey();
    const { id, writtenAt } = corrected || { id: newKey(), writtenAt: Date.now() };
    try {
      await outbox.add({ id, writtenAt, author, answers });
    } catch (error) {
      return warn("not-kept");
    }
    corrected = null;
    if (isKeptPage) history.replaceState(null, "", location.pathname + location.search);
    form.reset(); // saving.js then forgets its copy
    fill({ key: newKey() }, {});
  }

  async function save() {
    byId("incomplete").hidden = byId("not-kept").hidden = true;
    // A phone often believes that it is online when nothing gets through, so ask the server.
    if (!isKeptPage && (await outbox.isReachable())) form.submit();
    else await queue();
  }

  async function openForCorrecting() {
    const notice = (await outbox.notices()).find(({ id }) => `#${id}` === location.hash);
    if (!notice || !notice.errors || !outbox.isOwn(notice)) return;
    corrected = notice;
    fill(notice.answers, notice.errors);
    form.querySelector(".errorlist").scrollIntoView({ block: "center" });
  }

  function locate() {
    const status = byId("located");
    const found = ({ coords }) => {
      form.elements.latitude.value = coords.latitude.toFixed(5);
      form.elements.longitude.value = coords.longitude.toFixed(5);
      const metres = Math.ceil(coords.accuracy).toLocaleString(document.documentElement.lang);
      status.textContent = status.dataset.found.replace("{metres}", metres);
      form.dispatchEvent(new Event("input")); // so that saving.js keeps it
    };
    status.textContent = status.dataset.seeking;
    const failed = () => (status.textContent = status.dataset.failed);
    navigator.geolocation.getCurrentPosition(found, failed, { enableHighAccuracy: true, timeout: 60000 });
  }

  // On the document and capturing, this comes before saving.js, which would only say "offline".
  document.addEventListener("submit", (event) => {
    if (event.target !== form || (event.submitter || {}).name === "language") return;
    event.preventDefault();
    event.stopPropagation();
    const button = byId("save");
    if (button.disabled) return;
    button.disabled = true;
    save().finally(() => (button.disabled = false));
  }, true);

  byId("locate").hidden = !(navigator.geolocation && isSecureContext);
  byId("locate").addEventListener("click", locate);
  if (isKeptPage) {
    form.hidden = !author;
    byId("no-author").hidden = Boolean(author);
    byId("author").textContent = author ? author.name : "";
    addEventListener("hashchange", openForCorrecting);
    if (location.hash) openForCorrecting();
  }
})();
