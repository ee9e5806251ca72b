// Refreshes the progress in place, so that the keyboard's focus stays on the Stop button.
const panel = document.getElementById("job");
let shown = "";

async function refresh() {
  const response = await fetch(panel.dataset.source).catch(() => null);
  if (response?.redirected) return location.reload(); // signed out
  if (response?.ok) {
    const fragment = await response.text();
    if (fragment !== shown) panel.innerHTML = shown = fragment;
    if (panel.querySelector("[data-over]")) return location.reload();
  }
  setTimeout(refresh, 1000);
}

setTimeout(refresh, 500);
