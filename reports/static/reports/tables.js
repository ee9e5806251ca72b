// Tables sort by any column, and one that is wider than its place says so.
"use strict";

const BANGLA_DIGITS = "০১২৩৪৫৬৭৮৯";

function numberIn(cell) {
  const text = cell.textContent.replace(/[০-৯]/g, (digit) => BANGLA_DIGITS.indexOf(digit));
  return parseFloat(text.replace("−", "-").replaceAll(",", ""));
}

function makeSortable(table) {
  const body = table.tBodies[0];
  const original = [...body.rows];
  const headings = [...table.tHead.rows[0].cells];
  const words = new Intl.Collator(document.documentElement.lang, { numeric: true });

  function sortBy(heading) {
    const isNumber = heading.classList.contains("number");
    // Figures start with the largest. The third press brings back the table's own order.
    const orders = isNumber ? ["descending", "ascending"] : ["ascending", "descending"];
    const order = orders[orders.indexOf(heading.getAttribute("aria-sort")) + 1];
    headings.forEach((other) => other.removeAttribute("aria-sort"));
    const rows = [...original];
    if (order) {
      heading.setAttribute("aria-sort", order);
      const sign = order === "ascending" ? 1 : -1;
      rows.sort((one, other) => {
        const [a, b] = [one, other].map((row) => row.cells[heading.cellIndex]);
        if (!isNumber) return sign * words.compare(a.textContent, b.textContent);
        const [x, y] = [a, b].map(numberIn);
        // What is not known is not the smallest: it goes last either way.
        return isNaN(x) || isNaN(y) ? isNaN(x) - isNaN(y) : sign * (x - y);
      });
    }
    body.append(...rows);
  }

  for (const heading of headings.filter((cell) => cell.tagName === "TH")) {
    const button = Object.assign(document.createElement("button"), { type: "button" });
    button.append(...heading.childNodes);
    button.addEventListener("click", () => sortBy(heading));
    heading.append(button);
  }
  table.classList.add("block-sorts");
}

const overflow = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    target.parentElement.classList.toggle("block-overflows", target.scrollWidth > target.clientWidth + 1);
  }
});

for (const block of document.querySelectorAll(".block-table:not(.block-matrix)")) {
  const table = block.querySelector("table");
  if (table.tBodies[0].rows.length > 1) makeSortable(table);
  overflow.observe(table.parentElement);
}
