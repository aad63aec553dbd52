// The quick forms: index counts, fecundity, and effort and water level.

import { fill, h } from "./dom.js";
import { recordForm } from "./form.js";

const USUAL_MINUTES = 15;

function startOf(sheet) {
  if (sheet.kind === "fecundity") return { sample: sheet.next("sample") };
  if (sheet.kind !== "index_counts") return {};
  const { species = sheet.setup.species, minutes = USUAL_MINUTES } = sheet.rows().at(-1)?.values ?? {};
  return { species, minutes };
}

export function quickForm(sheet) {
  const element = h("div", { class: "card" });
  const focus = () => [...element.querySelectorAll("input")].find((input) => !input.value)?.focus();
  const draw = () => fill(element, recordForm(sheet, { columns: sheet.columns(), start: startOf(sheet), saved }));

  function saved() {
    draw();
    focus();
  }

  return { element: draw(), refresh() {} };
}
