// Paper: blank sheets in the grid's column order, and every row of a filled one. Both print with no signal.

import { warnings } from "./checks.js";
import { button, field, fill, h, select } from "./dom.js";
import { slotsOf } from "./drafts.js";
import { keyHints } from "./grid.js";
import { Sheet } from "./sheet.js";
import { SHEETS, sheetsOf, typedColumns } from "./sheet_kinds.js";
import { COUNTS, isTap } from "./stream_checks.js";
import { unmarkedKinds } from "./tally.js";
import { blankTotals, hasTotals, totals } from "./totals.js";
import { keyOf } from "./values.js";
import { capital, choiceLabel, counted, day, isBlank, placeOf, rowsAndFish, seasonAndSpecies, today } from "./words.js";

/** @import { OpenSheet, Row, SeasonOnDevice, Values } from "./sheet_types.js" */

export const PAPER_ADDRESS = "#paper";
const LINES_A_PAGE = 16; // with its heading and foot, this fills A4 or Letter on its side
const MOST_UPRIGHT = 14, LINES_UNDER_TURNED = 12; // with more columns than that, their headings are turned
const EVERY_REACH = "\n"; // no reach has this name

/**
 * A walk or a fence has a line for each species, though each is stored in its own season.
 * @type {(sheet: OpenSheet) => import("./sheet_types.js").Column[]}
 */
const speciesColumn = ({ kind, setup }) => (kind in COUNTS ? [setup.columns.index_counts.species] : []);

/** @type {(label: string, value?: unknown) => HTMLElement} */
const box = (label, value) => h("div", {}, h("dt", {}, label), h("dd", {}, isBlank(value) ? "" : String(value)));

/** @type {(sheet: OpenSheet, place: Values, visit?: Values) => HTMLElement[]} */
function head(sheet, place, visit = {}) {
  const parts = Object.keys(sheet.place).map((part) => box(capital(part), part === "date" && place.date ? day(place.date) : place[part]));
  return [
    h("h2", {}, sheet.title, h("small", {}, ` ${seasonAndSpecies(sheet)}`)),
    h("dl", { class: "paper-head" }, parts, sheet.visitColumns.map(({ name, label }) => box(label, visit[name]))),
  ];
}

/** @type {(columns: import("./sheet_types.js").Column[]) => HTMLElement} */
const headings = (columns) => h("tr", {}, h("th", { class: "paper-row" }, "Row"), columns.map(({ name, label }) => h("th", { "data-column": name }, h("span", {}, label))));

/**
 * A dead pitch starts with a line for each kind of unmarked carcass, with room for tally marks.
 * @type {(sheet: OpenSheet) => HTMLElement[][]}
 */
function tallyLines(sheet) {
  const names = sheet.columns().map(({ name }) => name);
  const written = names.slice(0, names.indexOf("count") + 1);
  return (sheet.kind === "recoveries" ? unmarkedKinds(sheet) : []).map((/** @type {Values} */ texts) => [
    ...written.map((name) => h("td", {}, isBlank(texts[name]) ? "" : [h("kbd", {}, keyOf(texts[name])), ` ${texts[name]}${name === "spawned" ? "%" : ""}`])),
    h("td", { colspan: names.length - written.length, class: "paper-marks" }, "tally marks"),
  ]);
}

/** @type {(sheet: OpenSheet, place: Values) => HTMLElement} */
function blankSheet(sheet, place) {
  const [columns, tallies] = [[...speciesColumn(sheet), ...sheet.columns()], tallyLines(sheet)];
  const isCrowded = columns.length > MOST_UPRIGHT;
  const lines = Array.from({ length: isCrowded ? LINES_UNDER_TURNED : LINES_A_PAGE }, (_, at) => h("tr", {}, h("th", {}, at + 1), tallies[at] ?? columns.map(() => h("td"))));
  const codes = columns.map((column) => [column.label, keyHints(sheet.setup, column)]).filter(([, hints]) => hints.length);
  return h(
    "section",
    { class: isCrowded ? "paper blank crowded" : "paper blank" },
    head(sheet, place),
    h("table", {}, h("thead", {}, headings(columns)), h("tbody", {}, lines)),
    h(
      "div",
      { class: "paper-foot" },
      blankTotals(sheet),
      h("div", {}, h("p", { class: "paper-codes" }, codes.map(([label, hints]) => [h("b", {}, `${label}: `), hints])), h("dl", { class: "paper-head" }, ["Page", "Recorded by", "Entered by"].map((label) => box(label)))),
    ),
  );
}

/**
 * A line for each row, but one for all of a fence's taps that are alike: a day can have thousands.
 * @type {(rows: Row[], seasonOf: (row: Row) => SeasonOnDevice) => {row: Row, label: string, summed: Values}[]}
 */
function linesOf(rows, seasonOf) {
  const lines = new Map();
  for (const [at, row] of rows.entries()) {
    const key = isTap(row.values) ? JSON.stringify([seasonOf(row).id, Object.entries(row.values).sort(), seasonOf(row).isUnsent(row.id)]) : row;
    const line = lines.get(key);
    if (line) {
      line.label = "Taps";
      line.summed[row.values.upstream ? "upstream" : "downstream"] += 1;
    } else lines.set(key, { row, label: String(at + 1), summed: { ...row.values } });
  }
  return [...lines.values()];
}

/** @type {(sheet: OpenSheet) => HTMLElement} */
export function filledSheet(sheet) {
  const { season, place } = sheet;
  const rows = sheet.parts.flatMap((part) => part.rows());
  const used = sheet.parts.flatMap((part) => [...part.columns(), ...part.rows().flatMap(({ values }) => part.columns(values))]);
  const inOrder = new Map(sheet.parts.flatMap(({ setup }) => typedColumns(setup, sheet.name)).map((column) => [column.name, column]));
  const shown = new Set(used.map(({ name }) => name));
  const columns = [...speciesColumn(sheet), ...[...inOrder.values()].filter(({ name }) => shown.has(name))];
  const seasonOf = (/** @type {Row} */ row) => sheet.partOf(row).season;
  const lines = linesOf(rows, seasonOf).map(({ row, label, summed }) => {
    /** @type {Values} */
    const values = { species: seasonOf(row).setup.species, ...summed };
    const cells = columns.map(({ name, choices }) => h("td", {}, choices.length && !isBlank(values[name]) ? choiceLabel(values[name]) : values[name]));
    const doubts = warnings(seasonOf(row), row).map((/** @type {{message: string}} */ { message }) => message).join(" ");
    return [h("tr", {}, h("th", {}, label, seasonOf(row).isUnsent(row.id) && "*"), cells), doubts && h("tr", { class: "paper-doubt" }, h("td"), h("td", { colspan: columns.length }, `Check: ${doubts}`))];
  });
  const unsent = rows.filter((row) => seasonOf(row).isUnsent(row.id)).length;
  const emptySets = sheet.hasSets ? sheet.rows("sets").map(({ values }) => values.set).filter((set) => !rows.some(({ values }) => values.set === set)) : [];
  const sums = hasTotals(sheet) ? sheet.parts.map(totals) : [];
  for (const each of sums) each.refresh(rows);
  const removed = sheet.alsoKind ? sheet.rows(sheet.alsoKind).map((row) => `${sheet.describeRow(row)}.`) : [];
  const remarks = [
    `${rowsAndFish(rows)}, printed on ${day(today())}.`,
    ...removed,
    Object.keys(slotsOf(sheet)).length > 0 && "What is typed but not saved is not printed.",
    emptySets.length > 0 && `Empty sets: ${emptySets.join(", ")}.`,
    unsent > 0 && `* Not yet sent to the server: ${counted(unsent, "row")}.`,
    !season.state.wholeDays.includes(place.date) && "This device has not fetched the day, so rows from other devices may be missing.",
  ];
  const running = h("tr", {}, h("td", { colspan: columns.length + 1, class: "paper-running" }, `${sheet.title} · ${placeOf(place)}`));
  return h(
    "section",
    { class: "paper printout" },
    head(sheet, place, sheet.visit()?.values),
    h("table", {}, h("thead", {}, headings(columns)), h("tfoot", {}, running), h("tbody", {}, lines)),
    h("div", { class: "paper-foot" }, sums.map(({ element }) => element), h("p", {}, remarks.filter(Boolean).join(" "))),
  );
}

/**
 * @param {SeasonOnDevice} season
 * @param {Record<string, any>} preferences
 */
export function blankSheetsPage(season, preferences) {
  const reaches = season.setup.reaches.map(({ name }) => name);
  const pages = h("div", { class: "scroll papers", tabindex: 0, role: "region", "aria-label": "The sheets as they will print" });
  /** @type {(name: string) => OpenSheet} */
  const sheetNamed = (name) => {
    const anywhere = Object.fromEntries(SHEETS[name].place.map((part) => [part, { date: today(), reach: reaches[0] }[part] ?? ""]));
    return /** @type {any} */ (new Sheet(season, name, anywhere, preferences));
  };

  function draw() {
    const chosen = new FormData(form);
    const { date, reach, crew } = Object.fromEntries(chosen);
    const sheets = chosen.getAll("sheet").map((name) => sheetNamed(String(name)));
    const places = (/** @type {OpenSheet} */ sheet) => (reach === EVERY_REACH && "reach" in sheet.place ? reaches : [reach]);
    fill(pages, sheets.map((sheet) => places(sheet).map((each) => blankSheet(sheet, { date, reach: each, crew }))));
  }

  const options = sheetsOf(season.setup).map(([value, { title, isOfFish, kind }]) =>
    h("label", {}, h("input", { type: "checkbox", name: "sheet", value, checked: isOfFish || kind in COUNTS }), h("span", {}, title)));
  const form = h(
    "form",
    { class: "card", oninput: draw, onsubmit: (/** @type {Event} */ event) => event.preventDefault() },
    h("fieldset", { class: "entry-choices sheets" }, h("legend", {}, "Sheets"), h("div", {}, options)),
    h(
      "div",
      { class: "entry-fields place" },
      field("Date", h("input", { name: "date", type: "date" })),
      field("Reach", select([["", "Left blank"], [EVERY_REACH, "A sheet for each reach"], ...reaches.map((name) => [name, name])], "", { name: "reach" })),
      field("Crew", h("input", { name: "crew", autocomplete: "off" })),
    ),
    h("p", { class: "help" }, "Whatever you leave empty is filled in by hand. The columns are the grid’s, in its order."),
    h("div", { class: "actions" }, button("Print", () => print(), { class: "primary" }), h("a", { href: "#", class: "button" }, "Back to the sheets")),
  );
  draw();
  return { element: h("div", { class: "blank-sheets" }, h("h1", {}, "Blank sheets"), form, pages), refresh() {} };
}
