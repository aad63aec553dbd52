// Rows pasted from a spreadsheet. They are shown first, and go in all together or not at all.

import { warnings } from "./checks.js";
import { button, field, fill, h, notice, oneAtATime, openDialog, scrolling, select } from "./dom.js";
import { errors } from "./values.js";
import { counted } from "./words.js";

const ROWS_SHOWN = 5;
const PROBLEMS_SHOWN = 6;
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n])|([^\t\n]*))([\t\n])/g;

/** Tab-separated text, as spreadsheets copy it: a cell with a tab or a line break is in quotes. */
function splitCells(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of `${text.replace(/\r\n?/g, "\n")}\n`.matchAll(CELL)) {
    rows.at(-1).push(quoted?.replaceAll('""', '"') ?? plain);
    if (end === "\n") rows.push([]);
  }
  return rows.filter((row) => row.some((cell) => cell.trim()));
}

const simplified = (heading) => heading.toLowerCase().replace(/\bmm\b|_mm$|length|[^a-z]/g, "");

function columnNamed(sheet, heading) {
  const columns = Object.values(sheet.setup.columns[sheet.kind]);
  return columns.find(({ name, label }) => [name, label].map(simplified).includes(simplified(heading)))?.name ?? "";
}

/** With no headings, the cells follow the grid's columns, lined up on the one that holds sexes. */
function guessColumns(sheet, cells, width) {
  const headings = cells[0].map((heading) => columnNamed(sheet, heading));
  const hasHeadings = headings.includes("sex");
  const names = sheet.columns().map(({ name }) => name);
  const sexAt = cells[0].findIndex((cell) => /^(m|f|j|u|male|female|jack|unknown)$/i.test(cell.trim()));
  const shift = sexAt < 0 ? 0 : names.indexOf("sex") - sexAt;
  return { hasHeadings, chosen: Array.from({ length: width }, (_, at) => (hasHeadings ? headings[at] : names[at + shift]) ?? "") };
}

function problemsOf(sheet, values) {
  const elsewhere = Object.keys(sheet.place).filter((name) => values[name] !== sheet.place[name]);
  const misplaced = elsewhere.map((name) => `Its ${name} is “${values[name]}”, which is not this sheet’s.`);
  return misplaced.length ? misplaced : errors(sheet.setup, sheet.kind, values).map(({ message }) => message);
}

function listed(level, lines) {
  const more = lines.length > PROBLEMS_SHOWN && notice(level, `And ${lines.length - PROBLEMS_SHOWN} more.`);
  return [lines.slice(0, PROBLEMS_SHOWN).map((line) => notice(level, line)), more];
}

export function openPaste(sheet, text) {
  const source = h("textarea", { rows: 4, wrap: "off", oninput: () => readText() }, text);
  const [preview, findings] = [h("div"), h("div", { class: "findings", "aria-live": "polite" })];
  let cells, guess, rows;

  function readText() {
    cells = splitCells(source.value);
    const width = cells.reduce((widest, row) => Math.max(widest, row.length), 0);
    if (guess?.chosen.length !== width) guess = cells.length ? guessColumns(sheet, cells, width) : { chosen: [] };
    if (guess.hasHeadings && cells[0].some((heading) => columnNamed(sheet, heading) === "sex")) cells.shift();
    const options = [["", "Leave out"], ...Object.values(sheet.setup.columns[sheet.kind]).map(({ name, label }) => [name, label])];
    const chooser = (name, at) => {
      const onchange = ({ target }) => {
        guess.chosen[at] = target.value;
        check();
      };
      return h("th", {}, select(options, name, { "aria-label": `Column ${at + 1}`, onchange }));
    };
    const body = cells.slice(0, ROWS_SHOWN).map((row) => h("tr", {}, row.map((cell) => h("td", {}, cell))));
    fill(preview, scrolling("The first rows", h("table", { class: "list" }, h("thead", {}, h("tr", {}, guess.chosen.map(chooser))), h("tbody", {}, body))));
    check();
  }

  function check() {
    const { chosen } = guess;
    const pairs = (row) => row.map((cell, at) => [chosen[at], cell.trim()]).filter(([name, cell]) => name && cell);
    const usual = Object.entries(sheet.usual).filter(([name]) => !chosen.includes(name) || name === "tags_found");
    rows = cells.map((row) => sheet.read(Object.fromEntries([...usual, ...pairs(row)])));
    const byRow = (find) => rows.flatMap((values, at) => find(values).map((message) => `Row ${at + 1}: ${message}`));
    const twice = chosen.filter((name, at) => name && chosen.indexOf(name) < at).map((name) => `Two columns are both ${name}.`);
    const problems = [...twice, ...byRow((values) => problemsOf(sheet, values))];
    const leftOut = chosen.flatMap((name, at) => (!name && cells.some((row) => row[at]?.trim()) ? [`Column ${at + 1} is left out.`] : []));
    const doubtful = (values) => warnings(sheet.season, { kind: sheet.kind, values }).map(({ message }) => message);
    fill(findings, problems.length ? listed("problem", problems) : listed("warning", [...leftOut, ...byRow(doubtful)]));
    add.disabled = problems.length > 0 || !rows.length;
    add.textContent = `Add ${counted(rows.length, "row")}`;
  }

  const store = oneAtATime(async () => {
    if (await sheet.add(rows, counted(rows.length, "pasted row"))) dialog.close();
    else fill(findings, notice("problem", sheet.said.text));
  });
  const add = button("", store, { class: "primary" });
  const actions = h("div", { class: "actions" }, add, button("Cancel", () => dialog.close()));
  const dialog = openDialog("Paste rows", preview, field("Pasted text, which you can correct here", source), h("div", { class: "form-foot" }, findings, actions));
  dialog.classList.add("wide");
  readText();
}
