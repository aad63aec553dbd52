// The plan's table of walked areas: "Use for all", and only the columns that some area needs.

import { button, element } from "./elements.js";

/** @param {Element} row */
function controlsOf(row) {
  return /** @type {(HTMLInputElement | HTMLSelectElement)[]} */ ([...row.querySelectorAll("td :is(input, select)")]);
}

/** Copy what one row has to the others. A blank leaves their own values alone.
 * @param {HTMLTableRowElement} source @param {HTMLTableRowElement[]} rows */
function useForAll(source, rows) {
  const values = controlsOf(source).map((control) => control.value);
  for (const row of rows) {
    controlsOf(row).forEach((control, at) => (control.value = values[at] || control.value));
  }
  // One borrowed figure has one error, which adding up the areas must not average away.
  for (const box of document.querySelectorAll("[name$='-shares_factors']")) {
    if (box instanceof HTMLInputElement) box.checked = true;
  }
  source.dispatchEvent(new Event("change", { bubbles: true }));
}

/** Add the button below the table. It copies the row that was last worked on. @param {HTMLTableElement} table */
export function offerUseForAll(table) {
  const rows = [...table.tBodies[0].rows];
  if (rows.length < 2) return;
  let source = rows[0];
  const note = element("span", "help");
  const describe = () => note.replaceChildren(`Copies the values of ${source.cells[0].textContent} to every area.`);
  table.addEventListener("input", ({ target }) => {
    source = rows.find((row) => target instanceof Node && row.contains(target)) ?? source;
    describe();
  });
  const copy = button("Use for all", () => {
    useForAll(source, rows);
    note.setAttribute("role", "status");
    note.replaceChildren(`Copied to all ${rows.length} areas, which now share these figures and their error.`);
  });
  describe();
  table.parentElement?.after(element("div", "actions use-for-all", copy, note));
}

/** @param {HTMLTableElement} table */
export function hideUnusedColumns(table) {
  const rows = [...table.tBodies[0].rows];
  for (let at = 1; at < table.rows[0].cells.length; at += 1) {
    const isUnused = rows.every((row) => row.cells[at].querySelector(":scope > [hidden]"));
    for (const row of table.rows) row.cells[at].hidden = isUnused;
  }
}
