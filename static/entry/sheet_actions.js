// What lies below a sheet's buttons: the choices that stand from fish to fish, its conditions, and what is done to it as a whole.

import { canStayAwake } from "./awake.js";
import { button, checkbox, field, fill, h, select } from "./dom.js";
import { isSexed, openRemoval, takesRemovals } from "./fence_buttons.js";
import { openConditions } from "./form.js";
import { queues } from "./outbox.js";
import { saveUnsent } from "./queue_file.js";
import { openDeleteSheet, openMoveSheet, openRows } from "./rearranging.js";
import { givesTwoTags } from "./tags.js";
import { openUnsent } from "./unsent_dialog.js";
import { choiceLabel, entries } from "./words.js";

/** @import { Part, Row } from "./sheet_types.js" */

const ELSEWHERE = "This device holds entries of another season or person. Each season needs a file of its own.";

/**
 * @param {any} sheet
 * @param {boolean} inGrid
 * @param {(name: string) => (value: unknown) => void} keep
 */
function fishChoices(sheet, inGrid, keep) {
  const { preferences, kind, setup } = sheet;
  const gears = ["", ...setup.columns.recoveries.gear.choices].map((gear) => [gear, gear ? choiceLabel(gear) : "Not recorded"]);
  const perCard = h("input", { type: "number", min: 1, max: 99, value: preferences.fishPerCard ?? setup.fish_per_card });
  perCard.addEventListener("input", () => (preferences.fishPerCard = perCard.value || undefined));
  return [
    sheet.uses("adipose") && checkbox("Adipose fins are checked", preferences.adiposeChecked ?? true, keep("adiposeChecked")),
    kind === "tagging" && sheet.uses("second_tag") && h("span", { class: "two-tags" }, checkbox("Each fish gets two tags", givesTwoTags(sheet), keep("twoTags"))),
    inGrid && sheet.uses("sample") && checkbox("Each measured fish is sampled", preferences[`sample ${kind}`], keep(`sample ${kind}`)),
    kind !== "resurveys" && checkbox("Show every field", preferences.allFields, keep("allFields")),
    sheet.uses("sample") && field("Fish on a scale card", perCard),
    sheet.uses("gear") && field("Gear", select(gears, preferences.gear, { onchange: (/** @type {any} */ { target }) => keep("gear")(target.value) })),
  ];
}

/**
 * @param {any} part one species at a fence
 * @param {boolean} onButtons
 * @param {(name: string) => (value: unknown) => void} keep
 */
function fenceChoices(part, onButtons, keep) {
  /** @type {(name: string) => (on: boolean) => void} */
  const keepForSpecies = (name) => (on) => keep(name)({ ...part.preferences[name], [part.season.id]: on });
  return [
    onButtons && checkbox(`${part.label} by sex`, isSexed(part), keepForSpecies("sexed")),
    "adipose" in part.setup.columns.passage && checkbox(`${part.label} by fin clip`, part.uses("adipose"), keepForSpecies("finsChecked")),
  ];
}

/**
 * What applies to every fish that follows.
 * @param {any} sheet
 * @param {string} way "buttons", "grid" or "form"
 * @param {() => void} redraw lays the page out again
 */
export function standingChoices(sheet, way, redraw) {
  const { preferences } = sheet;
  /** @type {(name: string) => (value: unknown) => void} */
  const keep = (name) => (value) => {
    preferences[name] = value;
    redraw();
  };
  /** @type {(name: string) => (on: boolean) => void} */
  const keepOpposite = (name) => (on) => keep(name)(!on);
  return h(
    "div",
    { class: "standing" },
    sheet.isOfFish && fishChoices(sheet, way === "grid", keep),
    sheet.kind === "passage" && sheet.parts.map((/** @type {any} */ part) => fenceChoices(part, way === "buttons", keep)),
    way !== "form" && checkbox("Sound", !preferences.silent, keepOpposite("silent")),
    way === "buttons" && canStayAwake && checkbox("Keep the screen on", !preferences.maySleep, keepOpposite("maySleep")),
    way === "form" && sheet.alsoKind && sheet.parts.filter(takesRemovals).map((/** @type {any} */ part) => button(`${part.label} removed`, () => openRemoval(part))),
  );
}

/**
 * The standing choices as a part of the page. Another device's fish can change whether each gets two tags.
 * @type {(sheet: any, element: HTMLElement) => Part}
 */
export function followingRecords(sheet, element) {
  const twoTags = /** @type {HTMLInputElement | null} */ (element.querySelector(".two-tags input"));
  function refresh() {
    if (twoTags) twoTags.checked = givesTwoTags(sheet);
  }
  return { element, refresh };
}

/**
 * The day's conditions, or that there are none yet, on the button that changes them.
 * @param {any} sheet
 */
function conditionsButton(sheet) {
  const recorded = h("small", { id: "conditions" });
  const names = { class: "conditions", "aria-label": "Effort and conditions", "aria-describedby": "conditions" };
  return {
    element: button([h("b", {}, "Effort and conditions"), recorded], () => openConditions(sheet), names),
    refresh: () => fill(recorded, sheet.describe({ ...sheet.visit()?.values, activity: "" }, "visits") || "Not recorded yet: times, water temperature, level and clarity"),
  };
}

/**
 * @param {any} sheet
 * @param {() => void} printSheet
 * @returns {Part}
 */
export function sheetActions(sheet, printSheet) {
  const outcome = h("p", { class: "help", "aria-live": "polite" });

  async function saveToFile() {
    await sheet.leave?.();
    // A file holds one season, and a browser may drop all but one of the files that a single press asks for.
    if ((await queues()).some((/** @type {any} */ { season, mine }) => !mine || season !== sheet.season.id)) return openUnsent(ELSEWHERE);
    const count = await saveUnsent(sheet.season.id);
    fill(outcome, count ? `The file holds ${entries(count)}. They also stay on this device until they are sent.` : "Nothing is waiting, so there is no file.");
  }

  const conditions = sheet.visitColumns.length > 0 && conditionsButton(sheet);
  const someRows = !sheet.isOneForm && button("Move or delete rows", () => openRows(sheet));
  const move = "crew" in sheet.place && sheet.activity && button("Correct date, reach or crew", () => openMoveSheet(sheet));
  const remove = sheet.activity && button("Delete this sheet", () => openDeleteSheet(sheet), { class: "danger" });
  const actions = [conditions && conditions.element, move, someRows, remove, button("Print", printSheet), button("Save unsent to a file", saveToFile)];
  return {
    element: h("div", {}, h("div", { class: "actions sheet-actions" }, actions), outcome),
    /** @param {Row[]} rows */
    refresh(rows) {
      const isEmpty = !rows.length && !sheet.contents().length && !sheet.draft;
      if (conditions) conditions.refresh();
      if (someRows) someRows.disabled = !rows.length;
      if (move) move.disabled = isEmpty && !sheet.isOfFish;
      if (remove) remove.disabled = isEmpty;
    },
  };
}
