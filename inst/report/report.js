"use strict";

// Numbers in text sort by value, so rs9 comes before rs10. Empty cells always come last.
const collator = new Intl.Collator("en", { numeric: true });

function sortKey(cell) {
  if (cell.dataset.key === undefined) return cell.textContent || null;
  const value = Number(cell.dataset.key);
  return Number.isNaN(value) ? null : value;
}

function sortTable(table, heading) {
  const sign = heading.getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const other of heading.parentNode.cells) other.removeAttribute("aria-sort");
  heading.setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
  const body = table.tBodies[0];
  const rows = Array.from(body.rows, (row) => ({ row, key: sortKey(row.cells[heading.cellIndex]) }));
  rows.sort((a, b) => {
    if (a.key === null || b.key === null) return (a.key === null) - (b.key === null);
    return sign * (typeof a.key === "number" ? a.key - b.key : collator.compare(a.key, b.key));
  });
  body.append(...rows.map((entry) => entry.row));
}

for (const table of document.querySelectorAll("table.sortable")) {
  for (const heading of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.append(...heading.childNodes);
    heading.append(button);
    heading.addEventListener("click", () => sortTable(table, heading));
  }
}

// Browsers refuse to save long data: addresses, but take the same bytes as a blob.
for (const link of document.querySelectorAll("a.download")) {
  link.addEventListener("click", () => {
    const [, type, encoded] = link.getAttribute("href").match(/^data:(.*);base64,(.*)$/);
    const bytes = Uint8Array.from(atob(encoded), (character) => character.charCodeAt(0));
    link.href = URL.createObjectURL(new Blob([bytes], { type }));
  }, { once: true });
}
