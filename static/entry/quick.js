// The quick forms: index counts, fecundity, and effort and water level.

import { fill, h, ignoreDoubleTap } from "./dom.js";
import { recordForm } from "./form.js";

const USUAL_MINUTES = 15;

function startOf(sheet) {
  if (sheet.kind === "fecundity") return { sample: sheet.next("sample") };
  if (sheet.kind !== "index_counts") return {};
  const { species = sheet.setup.species, minutes = USUAL_MINUTES } = sheet.rows().at(-1)?.values ?? {};
  return { species, minutes };
}

const onlyANumber = ({ sample, ...rest }) => (sample && !Object.values(rest).some(Boolean) ? "Nothing is recorded for this sample yet." : "");

export function quickForm(sheet) {
  const element = h("div", { class: "card", onchange: carryOnWithVisit });
  const focus = () => [...element.querySelectorAll("input")].find((input) => !input.value)?.focus();
  const draw = (start, record) => fill(element, recordForm(sheet, { columns: sheet.columns(), start, record, saved, lacking: onlyANumber }));
  let visit;

  function saved() {
    visit = undefined;
    ignoreDoubleTap();
    draw(startOf(sheet));
    focus();
  }

  /** The activity's own sheet may have made its visit already, and a second would double the effort. */
  function carryOnWithVisit({ target }) {
    if (target.name !== "activity") return;
    const earlier = visit;
    const typed = earlier ? [] : [...new FormData(target.form)].filter(([, text]) => text);
    visit = sheet.rows().find(({ values }) => values.activity === target.value);
    if (!visit && !earlier) return;
    draw({ ...visit?.values, ...Object.fromEntries(typed), activity: target.value }, visit);
    element.querySelector('[name="activity"]:checked').focus();
  }

  return { element: draw(startOf(sheet)), refresh() {} };
}
