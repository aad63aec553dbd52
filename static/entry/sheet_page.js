// Lays out an open sheet: its heading, the way of working, what was last saved, and the totals.

import { dateWarnings, warnings } from "./checks.js";
import { button, checkbox, field, fill, h, notice, oneAtATime, openDialog, select } from "./dom.js";
import { openEffort } from "./form.js";
import { grid } from "./grid.js";
import { addressOf, placeFields, placeIn, placeWarnings } from "./place.js";
import { quickForm } from "./quick.js";
import { latestRows } from "./rows.js";
import { setBar } from "./sets.js";
import { sync } from "./sync.js";
import { tally } from "./tally.js";
import { totals } from "./totals.js";
import { choiceLabel, placeOf, today } from "./words.js";

const KEYS = "Enter saves the fish. Tab moves on, Esc clears the row, ↑ corrects the last one, Ctrl+Z undoes. Rows can be pasted from a spreadsheet.";
const COUNT_TAGGED_CARCASSES = "Also count each carcass that you tag as unmarked on the same day’s dead-pitch sheet.";

const prefersGrid = (preferences) => preferences.grid ?? matchMedia("(min-width: 60rem) and (pointer: fine)").matches;

function statusBar(sheet) {
  const said = h("p", { role: "status" });
  const undo = button("Undo", () => sheet.undo());
  const element = h("div", { class: "status-bar" }, said, undo);

  function refresh() {
    const record = sheet.season.records.get(sheet.said.record);
    const [doubt] = record ? warnings(sheet.season, record) : [];
    const text = doubt ? `Saved, but check: ${doubt.message}` : sheet.said.text || "Each entry is stored on this device as you make it.";
    if (said.textContent !== text) said.textContent = text;
    element.dataset.level = sheet.said.failed ? "problem" : doubt ? "warning" : sheet.said.text ? "success" : "";
    undo.disabled = !sheet.canUndo;
  }

  return { element, refresh };
}

// A line of small print is too easy to miss when the device has stopped storing fish.
function announceFailure(sheet) {
  if (!sheet.said.failed || document.querySelector("dialog[open]")) return;
  const dialog = openDialog("Not saved", notice("problem", sheet.said.text), button("Close", () => dialog.close()));
}

function openMove(sheet) {
  const findings = h("div", { "aria-live": "polite" });
  const place = () => placeIn(form, sheet.season, sheet.name);
  const isMoved = () => addressOf(sheet.name, place()) !== addressOf(sheet.name, sheet.place);
  const move = oneAtATime(async () => {
    if (isMoved() && !(await sheet.moveTo(place()))) return fill(findings, notice("problem", sheet.said.text));
    dialog.close();
    location.replace(addressOf(sheet.name, place()));
  });
  const form = h(
    "form",
    { onsubmit: move, oninput: () => fill(findings, isMoved() && placeWarnings(sheet.season, sheet.name, place(), "The two will become one.")) },
    h("p", {}, "Every row of this sheet moves with it, except those that another device has not yet sent."),
    !sheet.season.state.wholeDays.includes(sheet.place.date) && notice("warning", "Rows that this device has not fetched will stay behind."),
    placeFields(sheet.season, sheet.place),
    findings,
    h("div", { class: "actions" }, h("button", { class: "primary" }, "Move the sheet"), button("Cancel", () => dialog.close())),
  );
  const dialog = openDialog("Correct the date, reach or crew", form);
}

/** What applies to every fish that follows; `redraw` lays the page out again. */
function standingChoices(sheet, inGrid, redraw) {
  const { preferences, kind } = sheet;
  const keep = (name) => (value) => {
    preferences[name] = value;
    redraw();
  };
  const gears = ["", ...sheet.setup.columns.recoveries.gear.choices].map((gear) => [gear, gear ? choiceLabel(gear) : "Not recorded"]);
  return h(
    "div",
    { class: "standing" },
    sheet.uses("adipose") && checkbox("Adipose fins are checked", preferences.adiposeChecked ?? true, keep("adiposeChecked")),
    inGrid && sheet.uses("sample") && checkbox("Each measured fish is sampled", preferences[`sample ${kind}`], keep(`sample ${kind}`)),
    kind !== "resurveys" && checkbox("Show every field", preferences.allFields, keep("allFields")),
    sheet.uses("gear") && field("Gear", select(gears, preferences.gear, { onchange: ({ target }) => keep("gear")(target.value) })),
  );
}

function heading(sheet, inGrid, redraw) {
  const switchWay = () => {
    sheet.preferences.grid = !inGrid;
    redraw();
  };
  const notToday = !inGrid && sheet.place.date !== today() && h("span", { class: "badge caution" }, "Not today");
  return h(
    "div",
    { class: "sheet-head" },
    h("a", { href: "#", class: "button" }, "Sheets"),
    h("h1", {}, sheet.title, h("small", {}, ` ${placeOf(sheet.place)} `, notToday)),
    sheet.activity && button(inGrid ? "Buttons" : "Grid", switchWay, { "aria-label": inGrid ? "Use the buttons" : "Use the grid" }),
  );
}

function partialNotice({ season, place }) {
  const element = notice("", "This day has not been fetched, so the totals may lack what other devices entered.");
  return { element, refresh: () => (element.hidden = !sync.trouble || season.state.wholeDays.includes(place.date)) };
}

export function sheetPage(sheet) {
  const element = h("div");
  let parts, work, refreshing;

  // A tap changes the season and then says so; both are drawn together.
  function refresh() {
    refreshing ??= Promise.resolve().then(() => {
      refreshing = null;
      const rows = sheet.rows();
      for (const part of parts) part.refresh(rows);
    });
  }

  function part(made) {
    parts.push(made);
    return made.element;
  }

  function draw() {
    const inGrid = Boolean(sheet.activity) && prefersGrid(sheet.preferences);
    work = !sheet.activity ? quickForm(sheet) : inGrid ? grid(sheet) : tally(sheet);
    const extras = sheet.activity && [
      standingChoices(sheet, inGrid, draw),
      h("div", { class: "actions" }, button("Effort and water level", () => openEffort(sheet)), button("Correct date, reach or crew", () => openMove(sheet))),
    ];
    parts = [];
    element.className = `sheet ${inGrid ? "in-grid" : "in-buttons"}`;
    fill(
      element,
      heading(sheet, inGrid, draw),
      dateWarnings(sheet.setup, sheet.place.date).map(({ message }) => notice("warning", message)),
      sheet.kind === "tagging" && !sheet.setup.live_tagging && notice("", COUNT_TAGGED_CARCASSES),
      h("div", { class: "work" }, h("div", { class: "work-top" }, sheet.hasSets && part(setBar(sheet)), part(statusBar(sheet))), part(work), inGrid && h("p", { class: "help" }, KEYS)),
      h("div", { class: "beside" }, !inGrid && extras, part(partialNotice(sheet)), sheet.activity && part(totals(sheet)), inGrid ? h("div", {}, extras) : part(latestRows(sheet))),
    );
    refresh();
    work.focus?.();
  }

  for (const name of ["said", "set", "redraw"]) sheet.addEventListener(name, refresh);
  sheet.addEventListener("said", () => announceFailure(sheet));
  draw();
  return { element, refresh, focus: () => work.focus?.() };
}
