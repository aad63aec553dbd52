// The quick forms: removals, index counts, fecundity, and effort and conditions.

import { textsOf } from "./controls.js";
import { button, fill, h, ignoreDoubleTap } from "./dom.js";
import { draftNotice, draftOf, keepDraft } from "./drafts.js";
import { recordForm } from "./form.js";
import { nextNumber } from "./numbers.js";
import { repeatedOwnFields } from "./repeats.js";

const USUAL_MINUTES = 15;

function startOf(sheet) {
  if (sheet.kind === "removals") return { purpose: sheet.rows().at(-1)?.values.purpose, counted: sheet.rows().at(-1)?.values.counted };
  if (sheet.kind === "fecundity") return { sample: nextNumber(sheet, "sample") };
  if (sheet.kind !== "index_counts") return {};
  const { species = sheet.setup.species, minutes = USUAL_MINUTES } = sheet.rows().at(-1)?.values ?? {};
  return { species, minutes };
}

export function quickForm(sheet) {
  const element = h("div", { class: "card", onchange: carryOnWithVisit });
  const focus = () => [...element.querySelectorAll('input[type="text"], input[type="time"]')].find((input) => !input.value)?.focus();
  const buttons = () => [button("Clear", startAfresh)];
  const draw = (start, record) => fill(element, recordForm(sheet, { columns: sheet.columns(), start, record, typed: keep, saved, needs: "result", buttons: buttons() }));
  const keep = (texts) => keepDraft(sheet, "quick", JSON.stringify(texts) !== untouched && texts);
  const visitOf = (activity) => activity && sheet.rows().find(({ values }) => values.activity === activity);
  const draft = draftOf(sheet, "quick");
  let visit = visitOf(draft?.activity);
  let untouched; // the texts of a form on which nothing is typed

  function drawUntouched() {
    draw({ ...repeatedOwnFields(sheet), ...startOf(sheet) });
    untouched = JSON.stringify(textsOf(element.firstChild));
  }

  function startAfresh() {
    visit = undefined;
    keep();
    drawUntouched();
  }

  function saved() {
    ignoreDoubleTap();
    startAfresh();
    focus();
  }

  /** The activity's own sheet may have made its visit already, and a second would double the effort. */
  function carryOnWithVisit({ target }) {
    if (target.name !== "activity") return;
    const earlier = visit;
    const typed = earlier ? [] : [...new FormData(target.form)].filter(([, text]) => text);
    visit = visitOf(target.value);
    if (!visit && !earlier) return;
    draw({ ...visit?.values, ...Object.fromEntries(typed), activity: target.value }, visit);
    keep(Object.fromEntries(new FormData(element.firstChild)));
    element.querySelector('[name="activity"]:checked').focus();
  }

  drawUntouched();
  if (draft) {
    draw(draft, visit);
    element.querySelector(".findings").prepend(draftNotice(sheet, "quick"));
  }
  return { element, refresh() {} };
}
