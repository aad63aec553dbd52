// Rows pasted from a spreadsheet. They are shown first, and go in all together or not at all.

import { warnings } from "./checks.js";
import { button, field, fill, h, notice, oneAtATime, openDialog, scrolling, select } from "./dom.js";
import { IN_CM, readCells } from "./pasted_cells.js";
import { UNREADABLE, errors } from "./values.js";
import { counted, number } from "./words.js";

const ROWS_SHOWN = 5;
const PROBLEMS_SHOWN = 6;

const nameOf = (column) => column.replace(IN_CM, "");

function columnOptions({ setup, kind }) {
  const inCm = ({ name, label }) => (name.endsWith("_mm") ? [[name + IN_CM, label.replace("(mm)", "(cm)")]] : []);
  return [["", "Leave out"], ...Object.values(setup.columns[kind]).flatMap((column) => [[column.name, column.label], ...inCm(column)])];
}

function textsOf({ setup }, columns, row) {
  const isEmpty = (name, cell) => (name === "tag" ? cell !== UNREADABLE : name !== "notes") && setup.missing.includes(cell.toLowerCase());
  const pairs = row.map((cell, at) => [nameOf(columns[at]), cell]);
  return Object.fromEntries(pairs.filter(([name, cell]) => name && cell && !isEmpty(name, cell)));
}

function valuesOf(sheet, columns, texts) {
  const usual = Object.fromEntries(Object.entries(sheet.usual).filter(([name]) => !columns.includes(name) || name === "tags_found"));
  let set = sheet.usual.set; // paper gives a set's number once, on its first fish
  return texts.map((row) => {
    set = row.set ?? set;
    const values = sheet.read({ ...usual, ...row, set });
    for (const name of columns.filter((column) => column.endsWith(IN_CM)).map(nameOf)) {
      if (typeof values[name] === "number") values[name] = Math.round(values[name] * 100) / 10;
    }
    return values;
  });
}

function problemsOf(sheet, values) {
  const elsewhere = Object.keys(sheet.place).filter((name) => values[name] !== sheet.place[name]);
  const misplaced = elsewhere.map((name) => `Its ${name} is “${values[name]}”, which is not this sheet’s.`);
  return misplaced.length ? misplaced : errors(sheet.setup, sheet.kind, values).map(({ message }) => message);
}

function* repeatedNumbers(rows) {
  const first = new Map();
  for (const [at, values] of rows.entries()) {
    for (const name of ["tag", "sample", "head"].filter((each) => values[each] && values.fate !== "recaptured")) {
      const label = `${name} ${values[name]}`;
      if (first.has(label)) yield `Row ${at + 1}: ${label} is also in row ${first.get(label) + 1}.`;
      else first.set(label, at);
    }
  }
}

/** What a person should know about how the text was read. */
function* assumptions({ skipped, headings, rows, columns }, texts) {
  if (rows.length && !headings.length) yield "There are no headings, so check what each column is.";
  if (skipped) yield `Left out: ${counted(skipped, "row")} of titles or totals.`;
  for (const [at, column] of columns.entries()) {
    if (!column && rows.some((row) => row[at])) yield `Column ${at + 1}${headings[at] ? `, “${headings[at]}”,` : ""} is left out.`;
  }
  const uncounted = columns.includes("count") ? texts.flatMap((row, at) => (row.count || row.tag || row.sample || row.head ? [] : at + 1)) : [];
  if (uncounted.length) yield `A blank count is one fish, in ${counted(uncounted.length, "row")} from row ${uncounted[0]}. Type 0 for none.`;
}

function listed(level, lines) {
  const more = lines.length > PROBLEMS_SHOWN && notice(level, `And ${lines.length - PROBLEMS_SHOWN} more.`);
  return [lines.slice(0, PROBLEMS_SHOWN).map((line) => notice(level, line)), more];
}

export function openPaste(sheet, text) {
  const source = h("textarea", { rows: 4, wrap: "off", oninput: () => readText() }, text);
  const [preview, findings] = [h("div"), h("div", { class: "findings", "aria-live": "polite" })];
  let cells, rows;

  function readText() {
    const before = cells;
    cells = readCells(sheet, source.value);
    // Mending a cell must not undo the columns that the person chose.
    if (before?.columns.length === cells.columns.length && `${before.headings}` === `${cells.headings}`) cells.columns = before.columns;
    const chooser = (column, at) => {
      const onchange = ({ target }) => {
        cells.columns[at] = target.value;
        check();
      };
      return h("th", {}, h("div", {}, cells.headings[at]), select(columnOptions(sheet), column, { "aria-label": `Column ${at + 1}`, onchange }));
    };
    const body = cells.rows.slice(0, ROWS_SHOWN).map((row) => h("tr", {}, row.map((cell) => h("td", {}, cell))));
    fill(preview, scrolling("The first rows", h("table", { class: "list" }, h("thead", {}, h("tr", {}, cells.columns.map(chooser))), h("tbody", {}, body))));
    check();
  }

  function check() {
    const texts = cells.rows.map((row) => textsOf(sheet, cells.columns, row));
    rows = valuesOf(sheet, cells.columns, texts);
    const byRow = (find) => rows.flatMap((values, at) => find(values).map((message) => `Row ${at + 1}: ${message}`));
    const twice = cells.columns.map(nameOf).filter((name, at, names) => name && names.indexOf(name) < at);
    const problems = [...twice.map((name) => `Two columns are both ${name}.`), ...byRow((values) => problemsOf(sheet, values))];
    const doubtful = (values) => warnings(sheet.season, { kind: sheet.kind, values }).map(({ message }) => message);
    const total = () => notice("", `In all, ${number(rows.reduce((sum, values) => sum + (values.count ?? values.examined), 0))} fish.`);
    fill(findings, problems.length ? listed("problem", problems) : [listed("warning", [...assumptions(cells, texts), ...repeatedNumbers(rows), ...byRow(doubtful)]), total()]);
    add.disabled = problems.length > 0 || !rows.length;
    add.textContent = `Add ${counted(rows.length, "row")}`;
  }

  const store = oneAtATime(async () => {
    if (!(await sheet.add(rows, counted(rows.length, "pasted row")))) return fill(findings, notice("problem", sheet.said.text));
    if (sheet.hasSets) sheet.currentSet = rows.at(-1).set;
    dialog.close();
  });
  const add = button("", store, { class: "primary" });
  const actions = h("div", { class: "actions" }, add, button("Cancel", () => dialog.close()));
  const dialog = openDialog("Paste rows", preview, field("Pasted text, which you can correct here", source), h("div", { class: "form-foot" }, findings, actions));
  dialog.classList.add("wide");
  readText();
}
