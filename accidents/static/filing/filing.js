// Extras for the report form, which works without them: the browser keeps what is typed until the
// server has it, the causes are searched as you type, and a file that is too large is not sent.
"use strict";

(function () {
  const PREFIX = "noupath.unsaved.1 ";
  const KEPT_FOR_MS = 24 * 3600 * 1000;
  const NOT_ANSWERS = ["csrfmiddlewaretoken", "opened_by", "q"];
  const all = (selector, within) => Array.from((within || document).querySelectorAll(selector));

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
    for (const key of Object.keys(localStorage).filter((name) => name.startsWith(PREFIX))) {
      const isOld = Date.now() - JSON.parse(localStorage[key]).at > KEPT_FOR_MS;
      if (isOld || (saved && key.endsWith(" " + saved[1]))) localStorage.removeItem(key);
    }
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

  function keepTyping(form) {
    const { user, fresh } = form.elements.opened_by.dataset;
    const key = `${PREFIX}${user} ${location.pathname}`;
    const keep = () =>
      quietly(() => localStorage.setItem(key, JSON.stringify({ at: Date.now(), answers: answersOf(form) })));
    const forget = () => quietly(() => localStorage.removeItem(key));
    const kept = quietly(() => JSON.parse(localStorage[key]).answers);
    const restored = document.getElementById("restored");

    if (fresh === undefined) keep();
    else if (kept) {
      // The version comes back too, so the server still notices what others changed meanwhile.
      putBack(form, kept);
      restored.hidden = false;
    }
    form.addEventListener("input", (event) => event.target.name !== "q" && keep());
    restored.querySelector("button").addEventListener("click", () => {
      forget();
      location.replace(location.pathname + location.search);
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

  function filterCauses(box) {
    box.nextElementSibling.hidden = true;
    box.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
    box.addEventListener("input", () => {
      const words = box.value.normalize().toLowerCase().replace(/[.'’]/g, "").split(/[\s,()/-]+/).filter(Boolean);
      const groups = all("details.causes");
      for (const group of groups) {
        const causes = all(".cause", group);
        const isChosen = (cause) => cause.querySelector("input").checked;
        for (const cause of causes) {
          cause.hidden = !isChosen(cause) && !words.every((word) => cause.dataset.words.includes(word));
        }
        group.hidden = causes.every((cause) => cause.hidden);
        group.open = words.length > 0 || causes.some(isChosen);
      }
      document.getElementById("no-cause").hidden = groups.some((group) => !group.hidden);
    });
  }

  function limitSize(input) {
    input.addEventListener("change", () => {
      const isTooLarge = input.files.length > 0 && input.files[0].size > Number(input.dataset.maxBytes);
      input.setCustomValidity(isTooLarge ? input.dataset.tooLarge : "");
      input.reportValidity();
    });
    input.form.addEventListener("submit", (event) => {
      if (input.validity.customError && !input.reportValidity()) event.preventDefault();
    });
  }

  quietly(forgetSavedAndOld);
  all("form[data-keep]").forEach(keepTyping);
  all("[data-filter]").forEach(filterCauses);
  all("[data-max-bytes]").forEach(limitSize);
})();
