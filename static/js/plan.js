// The plan's form: pickers in place of typed lists, and only the settings that the choices call for.

import { periodsIn, pickDates, pickSets } from "./periods.js";
import { groupsIn, pickGroups } from "./places.js";
import { hideUnusedColumns, offerUseForAll } from "./plan_areas.js";
import { pickPools } from "./pools.js";

/** @type {{ timing: Record<string, import("./periods.js").Timing>, places: Record<string, string[]> }} */
const season = JSON.parse(document.getElementById("plan-season")?.textContent ?? "");
const planForm = /** @type {HTMLFormElement} */ (document.querySelector(".plan > form"));
const walks = document.querySelector("#walks table");

/** @param {HTMLTextAreaElement} box */
function pickerFor(box) {
  const { picker, sample = "", strata } = box.dataset;
  if (picker === "groups") return pickGroups(box, season.places[sample]);
  if (picker === "sets") return pickSets(box, season.timing[sample]);
  if (picker === "dates") return pickDates(box, season.timing[sample]);
  const strataBox = box.form?.elements.namedItem(strata ?? "");
  return strataBox instanceof HTMLTextAreaElement ? pickPools(box, strataBox, strataIn) : null;
}

/** A name for each stratum. @param {HTMLTextAreaElement} box */
function strataIn(box) {
  return box.dataset.picker === "dates" ? periodsIn(box) : groupsIn(box).map((names) => names.join(", "));
}

for (const box of document.querySelectorAll("textarea")) {
  const controls = pickerFor(box);
  if (!controls) continue;
  controls.setAttribute("role", "group");
  controls.setAttribute("aria-label", box.labels[0].textContent ?? "");
  box.hidden = true;
  box.parentElement?.append(controls);
}

/** A control with data-when="NAME:A B" shows while the control NAME has one of those values, or it has an error. */
function showWhatApplies() {
  const values = new FormData(planForm);
  for (const control of document.querySelectorAll("[data-when]")) {
    const [name, wanted] = (control.getAttribute("data-when") ?? "").split(":");
    const field = control.closest(".field");
    if (!field) continue;
    const applies = values.getAll(name).some((value) => wanted.split(" ").includes(String(value)));
    field.toggleAttribute("hidden", !applies && !field.querySelector(".errorlist"));
  }
  if (walks instanceof HTMLTableElement) hideUnusedColumns(walks);
}

if (walks instanceof HTMLTableElement) offerUseForAll(walks);
// The server takes a limited number of fields, which hundreds of areas would pass. It reads a missing one as blank.
planForm.addEventListener("formdata", ({ formData }) => {
  for (const [name, value] of [...formData]) {
    if (value === "" && /^counts-\d+-(?!estimator)/.test(name)) formData.delete(name);
  }
});
document.addEventListener("change", showWhatApplies);
// A browser cannot point to a wrong value in a folded section.
document.addEventListener("invalid", ({ target }) => target instanceof Element && target.closest("details")?.setAttribute("open", ""), true);
showWhatApplies();
