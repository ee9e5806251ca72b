// Every click in the editor loads a page. This keeps the diagram where it was, and the chosen
// gate or event in sight.
const canvas = document.querySelector(".tree-canvas");
const pane = canvas.querySelector(".block-scroll");
const key = `fault-tree:${location.pathname}`;
const kept = JSON.parse(sessionStorage.getItem(key));

if (kept?.zoom === canvas.dataset.zoom) pane.scrollTo(kept.left, kept.top);
// A message or an error is at the top of the page, and must be seen.
if (kept && location.search && !document.querySelector(".notice, .error-summary")) scrollTo(0, kept.page);

const frame = pane.getBoundingClientRect();
const boxes = [...pane.querySelectorAll("[data-code]")]
  .filter((node) => node.dataset.code === canvas.dataset.chosen)
  .map((node) => node.getBoundingClientRect());
const inSight = (box) =>
  box.left >= frame.left && box.right <= frame.right && box.top >= frame.top && box.bottom <= frame.bottom;
if (boxes.length && !boxes.some(inSight)) {
  const [box] = boxes;
  pane.scrollBy(
    box.left - frame.left - (frame.width - box.width) / 2,
    box.top - frame.top - (frame.height - box.height) / 2,
  );
}

addEventListener("pagehide", () => {
  const place = { zoom: canvas.dataset.zoom, left: pane.scrollLeft, top: pane.scrollTop, page: scrollY };
  sessionStorage.setItem(key, JSON.stringify(place));
});
