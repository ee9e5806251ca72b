// Keys and a search for the queue of causes. The page works without them.
(() => {
  const form = document.getElementById("answers");
  const find = document.getElementById("find");
  const list = document.getElementById("id_causes");
  const labels = [...list.querySelectorAll("label")];
  const plain = (text) => text.normalize("NFC").toLowerCase();

  form.querySelectorAll("#keys, #search, kbd").forEach((element) => (element.hidden = false));
  if (!document.querySelector(".error-summary")) list.focus({ preventScroll: true });

  find.addEventListener("input", () => {
    const words = plain(find.value).split(/\s+/).filter(Boolean);
    for (const label of labels) {
      const text = plain(label.dataset.words);
      label.hidden = !label.control.checked && !words.every((word) => text.includes(word));
    }
    if (words.length) list.querySelector("details").open = true;
  });

  // Enter in the search ticks the first match. It must not save a half-made choice.
  find.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    const match = labels.find((label) => !label.hidden && !label.control.checked);
    if (match && find.value.trim()) match.control.checked = true;
    find.value = "";
    find.dispatchEvent(new Event("input"));
    (match ? match.control : list).focus();
  });

  list.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    // By the key's place, so that a Bangla keyboard works too.
    const digit = event.code.match(/^(?:Digit|Numpad)([1-9])$/);
    const isSaving = event.key === "Enter" && event.target.tagName !== "SUMMARY";
    if (digit) list.querySelector(`[data-key="${digit[1]}"]`)?.click();
    else if (event.code === "KeyS") document.getElementById("skip").click();
    else if (event.key === "/") find.focus();
    else if (isSaving) !event.repeat && document.getElementById("save").click();
    else return;
    event.preventDefault();
  });
})();
