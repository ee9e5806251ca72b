// Comforts for the model editor, which works without them.
const form = document.getElementById("editor");
let isChanged = "changed" in form.dataset;

// A choice that decides which fields follow applies itself.
for (const button of form.querySelectorAll(".refresh")) button.hidden = true;
form.addEventListener("change", ({ target }) => {
  isChanged = true;
  if (!target.matches("[data-refresh]")) return;
  const refresh = Object.assign(document.createElement("button"), {
    name: "action", value: "refresh", hidden: true, formAction: `#${target.id}`,
  });
  form.append(refresh);
  form.requestSubmit(refresh);
});

// After a button has reloaded the page, typing goes on where it was.
const place = document.getElementById(decodeURIComponent(location.hash.slice(1)));
if (place && !form.querySelector(".error-summary")) {
  for (let fold = place.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
  const controls = "input:not([type=hidden]), select, textarea";
  (place.matches(controls) ? place : place.querySelector(controls))?.focus({ preventScroll: true });
}

form.addEventListener("submit", () => { isChanged = false; });
addEventListener("beforeunload", (event) => { if (isChanged) event.preventDefault(); });
