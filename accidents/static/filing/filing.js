// Extras for the report form, which works without them: the causes are searched as you type, and
// a file that is too large is not sent.
"use strict";

(function () {
  const all = (selector, within) => Array.from((within || document).querySelectorAll(selector));

  function filterCauses(box) {
    box.nextElementSibling.hidden = true;
    box.addEventListener("keydown", (event) => event.key === "Enter" && event.preventDefault());
    box.addEventListener("input", () => {
      const words = box.value.normalize().toLowerCase().replace(/[.'’]/g, "").split(/[\s,()/-]+/)
        .map((word) => word.replace(/s$/, "")).filter(Boolean);
      const groups = all("details.causes");
      for (const group of groups) {
        const causes = all(".cause", group);
        const isChosen = (cause) => cause.querySelector("input").checked;
        for (const cause of causes) {
          cause.hidden = !isChosen(cause) && !words.every((word) => cause.dataset.words.includes(word));
        }
        group.hidden = causes.every((cause) => cause.hidden);
        group.open = words.length > 0 || "open" in group.dataset || causes.some(isChosen);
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

  all("[data-filter]").forEach(filterCauses);
  all("[data-max-bytes]").forEach(limitSize);
})();
