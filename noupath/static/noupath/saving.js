// The browser keeps what is typed into a form until the server has it. Forms work without this.
"use strict";

(function () {
  const PREFIX = "noupath.unsaved.1 ";
  const KEPT_FOR_MS = 24 * 3600 * 1000;
  const NOT_ANSWERS = ["csrfmiddlewaretoken", "opened_by", "first_sent", "q"];
  const all = (selector, within) => Array.from((within || document).querySelectorAll(selector));
  const keptKeys = () => Object.keys(localStorage).filter((name) => name.startsWith(PREFIX));

  // Storage may be full or switched off, and neither must break the form.
  function quietly(action) {
    try {
      return action();
    } catch (error) {
      return null;
    }
  }

  function forgetSavedAndOld() {
    const saved = /(?:^|; )saved_form="?([^";]+)/.exec(document.cookie);
    document.cookie = "saved_form=; path=/; max-age=0";
    for (const key of keptKeys()) {
      const isOld = Date.now() - JSON.parse(localStorage[key]).at > KEPT_FOR_MS;
      if (isOld || (saved && key.endsWith(" " + saved[1]))) localStorage.removeItem(key);
    }
  }

  // The server asks for this too, but a browser heeds it only on an HTTPS site.
  function forgetAll() {
    for (const key of keptKeys()) localStorage.removeItem(key);
  }

  function controlsOf(form) {
    return all("input, select, textarea", form).filter(
      (control) => control.name && control.type !== "file" && !NOT_ANSWERS.includes(control.name)
    );
  }

  const isTicked = (control) => control.type === "checkbox" || control.type === "radio";

  function answersOf(form) {
    const answers = {};
    for (const control of controlsOf(form)) {
      answers[control.name] = answers[control.name] || [];
      if (!isTicked(control) || control.checked) answers[control.name].push(control.value);
    }
    return answers;
  }

  function putBack(form, answers) {
    for (const control of controlsOf(form).filter(({ name }) => name in answers)) {
      const values = answers[control.name];
      if (!isTicked(control)) control.value = values.shift() || "";
      else control.checked = values.includes(control.value);
      if (control.checked && control.closest("details")) control.closest("details").open = true;
    }
  }

  // The kept answers may be for other controls than this page has, so the server lays them out.
  function offerToResend(form, answers, forget) {
    const offer = document.getElementById("unsent");
    const [resend, discard] = all("button", offer);
    const replaceAnswers = ({ formData }) => {
      for (const { name } of controlsOf(form)) formData.delete(name);
      for (const [name, values] of Object.entries(answers)) values.forEach((value) => formData.append(name, value));
    };
    offer.hidden = false;
    resend.addEventListener("click", () => form.addEventListener("formdata", replaceAnswers, { once: true }));
    discard.addEventListener("click", () => {
      forget();
      offer.hidden = true;
    });
  }

  function keepTyping(form) {
    const { user, fresh, afresh } = form.elements.opened_by.dataset;
    const key = `${PREFIX}${user} ${location.pathname}`;
    const keep = () =>
      quietly(() => localStorage.setItem(key, JSON.stringify({ at: Date.now(), answers: answersOf(form) })));
    const forget = () => quietly(() => localStorage.removeItem(key));
    const kept = quietly(() => JSON.parse(localStorage[key]).answers);
    const restored = document.getElementById("restored");

    if (fresh === undefined) keep();
    else if (kept && "keepWhole" in form.dataset) offerToResend(form, kept, forget);
    else if (kept) {
      // The version comes back too, so the server still notices what others changed meanwhile.
      putBack(form, kept);
      restored.hidden = false;
    }
    form.addEventListener("input", (event) => event.target.name !== "q" && keep());
    form.addEventListener("reset", () => {
      forget();
      restored.hidden = true;
    });
    restored.querySelector("button").addEventListener("click", () => {
      forget();
      location.replace(afresh);
    });
    all("[data-discard]").forEach((link) => link.addEventListener("click", forget));
    form.addEventListener("submit", (event) => {
      // A browser on the server's own machine is "offline" without a network, and needs none.
      const notice = document.getElementById("offline");
      if (navigator.onLine || !notice.hidden) return;
      event.preventDefault();
      notice.hidden = false;
      notice.focus();
    });
  }

  quietly(forgetSavedAndOld);
  all("form[data-keep], form[data-keep-whole]").forEach(keepTyping);
  all("form[data-sign-out]").forEach((form) => form.addEventListener("submit", () => quietly(forgetAll)));
})();
