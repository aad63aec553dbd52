// Rows pasted from a spreadsheet. They are shown first, and go in all together or not at all.

import { answerPairs } from "./cell_readers.js";
import { warnings } from "./checks.js";
import { button, field, fill, h, notice, oneAtATime, openDialog, scrolling, select } from "./dom.js";
import { draftOf, holdOpen, keepDraft } from "./drafts.js";
import { storeNumbered } from "./numbers.js";
import { notedAsRepeat, pastedBefore } from "./pasted_before.js";
import { SEXES, UNDECIDED, readCells } from "./pasted_cells.js";
import { pastedRows } from "./pasted_rows.js";
import { answerOf, isMissing, spellingsOf } from "./spellings.js";
import { tagsOn } from "./tags.js";
import { capital, counted, number } from "./words.js";

const ROWS_SHOWN = 5;
const PROBLEMS_SHOWN = 6;
const LONGEST_DRAFT = 50000;
const TALLIES = { unmarked: "unmarked", marked: "marked", all: "marked and unmarked together" };

function columnOptions({ setup, kind }, chosen, texts) {
  const { mm_per_unit, grams_per_unit } = spellingsOf(setup);
  const inUnits = ({ name, label }) => {
    const units = Object.entries(name.endsWith("_mm") ? mm_per_unit : name === "weight_g" ? grams_per_unit : {});
    return units.filter(([, factor]) => factor !== 1).map(([unit]) => [`${name} ${unit}`, label.replace(/\(.*\)/, `(${unit})`)]);
  };
  const tallies = {
    recoveries: [...SEXES, "any"].flatMap((sex) => Object.entries(TALLIES).map(([which, words]) => [`${sex} ${which}`, `${sex === "any" ? "Count" : capital(sex)}: ${words}`])),
    tagging: SEXES.map((sex) => [`${sex} unmarked`, `${capital(sex)}: count`]),
  };
  // Under a heading that we do not list, yes could mean either thing, so the choice says which.
  const given = texts.filter((text) => text && !isMissing(setup, text));
  const areAnswers = (chosen === UNDECIDED || chosen.includes("=")) && given.every((text) => answerOf(setup, text));
  const asAnswers = (column) => Object.keys(answerPairs(column)).map((yes) => [`${column.name} yes=${yes}`, `Yes means ${column.label}: ${yes}`]);
  const own = Object.values(setup.columns[kind]).flatMap((column) => (areAnswers && column.choices.length ? asAnswers(column) : [[column.name, column.label], ...inUnits(column)]));
  const options = [["", "Leave out"], ...own, ...(tallies[kind] ?? [])];
  return options.some(([value]) => value === chosen) ? options : [[chosen, "Choose…"], ...options];
}

function* repeatedNumbers(rows) {
  const first = new Map();
  for (const { line, values } of rows.filter((row) => row.values.fate !== "recaptured")) {
    const others = ["sample", "head"].filter((name) => values[name]).map((name) => `${name} ${values[name]}`);
    for (const label of [...tagsOn(values).map((tag) => `tag ${tag}`), ...others]) {
      if (first.has(label)) yield `Row ${line}: ${label} is also in row ${first.get(label)}.`;
      else first.set(label, line);
    }
  }
}

function listed(level, lines) {
  const more = lines.length > PROBLEMS_SHOWN && notice(level, `And ${lines.length - PROBLEMS_SHOWN} more.`);
  return [lines.slice(0, PROBLEMS_SHOWN).map((line) => notice(level, line)), more];
}

export function openPaste(sheet, text) {
  const source = h("textarea", { rows: 4, wrap: "off", oninput: () => readText() }, text);
  const [preview, findings] = [h("div"), h("div", { class: "findings", "aria-live": "polite" })];
  let cells, rows, repeated;

  function readText() {
    const before = cells;
    cells = readCells(sheet, source.value);
    keepDraft(sheet, "paste", source.value.length < LONGEST_DRAFT && source.value);
    // Mending a cell must not undo the columns that the person chose.
    if (before?.columns.length === cells.columns.length && `${before.headings}` === `${cells.headings}`) cells.columns = before.columns;
    const chooser = (column, at) => {
      const onchange = ({ target }) => {
        cells.columns[at] = target.value;
        check();
      };
      return h("th", {}, h("div", {}, cells.headings[at]), select(columnOptions(sheet, column, cells.rows.map((row) => row[at])), column, { "aria-label": `Column ${at + 1}`, onchange }));
    };
    const body = cells.rows.slice(0, ROWS_SHOWN).map((row) => h("tr", {}, row.map((cell) => h("td", {}, cell))));
    fill(preview, scrolling("The first rows", h("table", { class: "list" }, h("thead", {}, h("tr", {}, cells.columns.map(chooser))), h("tbody", {}, body))));
    check();
  }

  function check() {
    const { rows: lines, problems, notes } = pastedRows(sheet, cells);
    rows = lines.map(({ values }) => values);
    const again = !problems.length && pastedBefore(sheet, rows);
    repeated = again?.repeated ?? 0;
    const doubtful = () => lines.flatMap(({ line, values }) => warnings(sheet.season, { kind: sheet.kind, values }).map(({ message }) => `Row ${line}: ${message}`));
    const total = () => notice("", `In all, ${number(rows.reduce((sum, values) => sum + (values.count ?? values.examined), 0))} fish.`);
    if (problems.length) fill(findings, listed("problem", problems));
    else fill(findings, again && notice("problem", again.message), listed("warning", notes), listed("warning", [...repeatedNumbers(lines), ...doubtful()]), total());
    add.disabled = problems.length > 0 || !rows.length;
    add.textContent = `Add ${counted(rows.length, "row")}`;
    add.className = again ? "danger" : "primary";
    addNew.hidden = !repeated || repeated === rows.length;
    addNew.textContent = `Add only the ${counted(rows.length - repeated, "new row")}`;
  }

  function close() {
    keepDraft(sheet, "paste");
    dialog.close();
  }

  const store = oneAtATime(async ({ target }) => {
    const added = target === addNew ? rows.slice(repeated) : repeated ? notedAsRepeat(sheet, rows) : rows;
    if (!(await storeNumbered(sheet, added, () => sheet.add(added, counted(added.length, "pasted row"))))) return fill(findings, notice("problem", sheet.said.text));
    if (sheet.hasSets) sheet.currentSet = added.at(-1).set;
    close();
  });
  const [add, addNew] = [button("", store), button("", store, { class: "primary" })];
  const actions = h("div", { class: "actions" }, addNew, add, button("Cancel", close));
  const dialog = openDialog("Paste rows", preview, field("Pasted text, which you can correct here", source), h("div", { class: "form-foot" }, findings, actions));
  dialog.classList.add("wide");
  holdOpen(dialog, () => draftOf(sheet, "paste"), () => reopenPaste(sheet));
  readText();
}

export function reopenPaste(sheet) {
  if (draftOf(sheet, "paste")) openPaste(sheet, draftOf(sheet, "paste"));
}
