// Offers places as the clerk types. Without it, the server reads the same words on saving.
"use strict";

(function () {
  const PAUSE_MS = 200;
  const box = document.querySelector("[data-places]");
  const { district, upazila, named_river } = box.form.elements;
  const selects = [district, upazila, named_river].filter(Boolean);
  const list = document.createElement("ul");
  const filledIn = new Map(); // what a list held before a suggestion changed it
  let offered = [], active = -1, timer;

  function offer(suggestions) {
    offered = suggestions;
    list.replaceChildren(...offered.map((suggestion, index) => {
      const item = document.createElement("li");
      Object.assign(item, { id: `place-${index}`, textContent: suggestion.label });
      item.setAttribute("role", "option");
      item.addEventListener("click", () => choose(suggestion));
      return item;
    }));
    list.hidden = offered.length === 0;
    box.setAttribute("aria-expanded", !list.hidden);
    point(-1);
  }

  function point(index) {
    active = index;
    Array.from(list.children).forEach((item, at) => item.setAttribute("aria-selected", at === index));
    if (index < 0) box.removeAttribute("aria-activedescendant");
    else box.setAttribute("aria-activedescendant", `place-${index}`);
  }

  function choose(suggestion) {
    clearTimeout(timer);
    box.value = suggestion.text;
    for (const select of selects) {
      const isOtherDistrict = select === upazila && suggestion.district;
      if (!suggestion[select.name] && !isOtherDistrict) continue;
      if (!filledIn.has(select)) filledIn.set(select, select.value);
      select.value = suggestion[select.name] || "";
    }
    narrowUpazilas();
    offer([]);
    box.form.dispatchEvent(new Event("input")); // so that saving.js keeps it
  }

  async function ask() {
    const q = box.value;
    const query = new URLSearchParams({ q, district: district ? district.value : "" });
    try {
      const { suggestions } = await (await fetch(`${box.dataset.places}?${query}`)).json();
      if (q === box.value && document.activeElement === box) offer(suggestions);
    } catch (error) {
      offer([]); // no connection, or the sign-in has ended: the box still takes any text
    }
  }

  function narrowUpazilas() {
    if (!upazila) return;
    const name = district.value && district.selectedOptions[0].textContent;
    for (const group of upazila.querySelectorAll("optgroup")) {
      group.hidden = Boolean(name) && group.label !== name && !group.querySelector(":checked");
    }
  }

  Object.assign(list, { id: "places", className: "suggestions", hidden: true });
  list.setAttribute("role", "listbox");
  list.setAttribute("aria-label", box.labels[0].textContent);
  list.addEventListener("mousedown", (event) => event.preventDefault()); // the box keeps the focus
  box.after(list);
  const attributes = { role: "combobox", "aria-controls": list.id, "aria-autocomplete": "list", "aria-expanded": false };
  Object.entries(attributes).forEach(([name, value]) => box.setAttribute(name, value));

  box.addEventListener("input", () => {
    filledIn.forEach((value, select) => (select.value = value));
    filledIn.clear();
    narrowUpazilas();
    clearTimeout(timer);
    timer = setTimeout(ask, PAUSE_MS);
  });
  box.addEventListener("blur", () => offer([]));
  box.addEventListener("keydown", (event) => {
    if (list.hidden) return;
    if (event.key === "ArrowDown") point((active + 1) % offered.length);
    else if (event.key === "ArrowUp") point(active < 1 ? offered.length - 1 : active - 1);
    else if (event.key === "Enter" && active >= 0) choose(offered[active]);
    else if (event.key === "Escape") offer([]);
    else return;
    event.preventDefault();
  });
  for (const select of selects) {
    select.addEventListener("change", () => {
      filledIn.delete(select);
      const group = upazila.selectedOptions[0].closest("optgroup");
      const isElsewhere = group && district.value && group.label !== district.selectedOptions[0].textContent;
      if (select === district && isElsewhere) upazila.value = "";
      narrowUpazilas();
    });
  }
  narrowUpazilas();
})();
