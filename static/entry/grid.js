// The laptop's way of working: one row to type in, with one-key codes and Enter for the next fish.

import { needsHeadLabel } from "./checks.js";
import { afterPause, button, fill, h, notice, scrolling } from "./dom.js";
import { doubts, refusals } from "./findings.js";
import { openCorrection } from "./form.js";
import { firstFree, following } from "./numbers.js";
import { openPaste } from "./paste.js";
import { rowList } from "./rows.js";
import { choiceFor, keyOf } from "./values.js";
import { choiceLabel } from "./words.js";

const CHECK_AFTER_MS = 250;
const SPAWNED_OR_COUNT = "Is that her spawning, or a count? For her spawning, press Tab and then Enter. A count goes in the next cell.";
const HINTS = {
  tag: "? for a number that cannot be read",
  count: "Blank is one fish",
  sample: "+ for the next number",
  head: "+ for the next number",
  set: "Stays until you change it",
};

const keyHint = (choice, label) => h("span", {}, h("kbd", {}, keyOf(choice)), ` ${label} `);

function hintFor(setup, { name, choices }) {
  if (name === "spawned") return [[100, "spent"], [50, "partly spawned"], [0, "not spawned"]].map(([share, word]) => keyHint(share, `${word} (${share})`));
  const keyed = name === "scars" ? setup.scars : choices;
  return keyed.length ? keyed.map((choice) => keyHint(choice, choiceLabel(choice))) : HINTS[name];
}

class Grid {
  #offered = {}; // what the grid filled in by itself, and may therefore replace
  #saving = 0; // rows on their way to the disk, whose tags the season does not know yet
  #refused = false;
  #checkSoon = afterPause(CHECK_AFTER_MS, () => this.#refused || this.#check());

  constructor(sheet) {
    this.sheet = sheet;
    this.columns = sheet.columns();
    this.cells = Object.fromEntries(this.columns.map((column) => [column.name, this.#cell(column)]));
    this.hint = h("p", { class: "grid-hint" });
    this.findings = h("div", { class: "findings", "aria-live": "polite" });
    this.list = rowList(sheet, 25, (record, position, marks) => this.#row(record, position, marks));
    this.body = h("tbody");
    const add = button("Add", () => this.#save(), { class: "primary" });
    const table = h(
      "table",
      { class: "list" },
      h("thead", {}, h("tr", {}, h("th", {}, "Row"), this.columns.map(({ label }) => h("th", {}, label)), h("th", {}, "State"))),
      h("tbody", { class: "typing" }, h("tr", {}, h("th", {}, "New"), Object.values(this.cells).map((cell) => h("td", {}, cell)), h("td", {}, add))),
      h("tbody", {}, h("tr", {}, h("td", { colspan: this.columns.length + 2, class: "grid-help" }, this.hint, this.findings))),
      this.body,
    );
    this.element = h("form", { class: "grid", autocomplete: "off" }, scrolling("Rows of this sheet", table), this.list.more);
    sheet.addEventListener("set", () => this.cells.set && this.#offer("set", sheet.currentSet, true));
    this.#clear();
  }

  refresh(rows) {
    fill(this.body, this.list.items(rows));
    if (this.sheet.kind === "tagging" && this.#isUntouched() && !this.#saving) this.#offer("tag", (this.nextTag = this.sheet.next("tag")));
  }

  focus() {
    const needsFirstTag = this.sheet.kind === "tagging" && !this.cells.tag.value;
    this.cells[needsFirstTag ? "tag" : "sex"].focus();
  }

  #cell(column) {
    const cell = h("input", { name: column.name, "aria-label": column.label, class: `cell-${column.name}`, autocapitalize: "off", spellcheck: "false" });
    cell.addEventListener("focus", () => {
      cell.select();
      fill(this.hint, hintFor(this.sheet.setup, column));
    });
    cell.addEventListener("input", () => this.#typed(column, cell));
    cell.addEventListener("keydown", (event) => this.#pressed(event));
    cell.addEventListener("paste", (event) => this.#pasted(event));
    return cell;
  }

  #row(record, position, { state, warnings }) {
    const shown = ({ name, default: usual }) => (record.values[name] === usual && name !== "fate" ? "" : record.values[name]);
    const correct = button(position, () => openCorrection(this.sheet, record), { class: "link", "aria-label": `Correct row ${position}` });
    return [
      h("tr", {}, h("th", {}, correct), this.columns.map((column) => h("td", {}, shown(column))), h("td", {}, state)),
      warnings.length > 0 && h("tr", { class: "doubt" }, h("td"), h("td", { colspan: this.columns.length + 1 }, warnings)),
    ];
  }

  #texts() {
    return Object.fromEntries(Object.entries(this.cells).map(([name, cell]) => [name, cell.value]));
  }

  #isUntouched() {
    return Object.entries(this.cells).every(([name, cell]) => cell.value === (this.#offered[name] ?? ""));
  }

  #offer(name, value, overTyping = false) {
    const cell = this.cells[name];
    if (!cell || (!overTyping && cell.value !== (this.#offered[name] ?? ""))) return;
    const text = (this.#offered[name] = String(value));
    if (cell.value === text) return;
    cell.value = text;
    if (cell === document.activeElement) cell.select();
  }

  #clear(tag = this.sheet.kind === "tagging" ? this.sheet.next("tag") : "") {
    const start = { ...this.sheet.usual, tag };
    for (const name in this.cells) this.#offer(name, start[name] ?? "", true);
    this.nextTag = tag;
    fill(this.findings);
  }

  #typed({ name, choices }, cell) {
    this.#refused = false;
    cell.removeAttribute("aria-invalid");
    if (cell.value === "+" && (name === "sample" || name === "head")) cell.value = this.sheet.next(name);
    const isCode = choices.length > 0 && !(name === "spawned" && /^\d/.test(cell.value));
    const choice = isCode ? choiceFor(choices, cell.value) : undefined;
    if (choice !== undefined) cell.value = choice;
    const values = this.sheet.read(this.#texts());
    this.#fillImplied(name, values);
    if (choice !== undefined) this.#after(name, values).focus();
    else if (isCode && cell.value) this.#rejectKey(cell);
    this.#checkSoon();
  }

  #rejectKey(cell) {
    cell.setAttribute("aria-invalid", true);
    cell.select();
  }

  #fillImplied(name, values) {
    const { sheet } = this;
    if (name === "fate") this.#offer("tag", values.fate === "tagged" ? this.nextTag : "");
    if (name === "tag") this.#offer("mark", this.cells.tag.value ? "tag" : "");
    if (["fate", "adipose", "disposition"].includes(name)) this.#offer("head", needsHeadLabel(sheet.setup, values) ? sheet.next("head") : "");
    if (name.endsWith("length_mm") && sheet.preferences[`sample ${sheet.kind}`]) {
      const measured = this.columns.some((column) => column.name.endsWith("length_mm") && values[column.name] !== null);
      this.#offer("sample", measured ? sheet.next("sample") : "");
    }
  }

  /** Where a one-key code leads. */
  #after(name, values) {
    if (name === "fate" && values.fate === "recaptured" && !this.cells.tag.value) return this.cells.tag;
    const names = Object.keys(this.cells).filter((each) => each === name || each !== "spawned" || values.sex === "female");
    return this.cells[names[names.indexOf(name) + 1] ?? name];
  }

  #check() {
    const useTag = (tag) => {
      this.cells.tag.value = tag;
      this.cells.tag.focus();
      this.#check();
    };
    const draft = { kind: this.sheet.kind, values: this.sheet.read(this.#texts()) };
    fill(this.findings, !this.#isUntouched() && doubts(this.sheet.season, draft, useTag));
  }

  #pressed(event) {
    const last = () => this.sheet.rows().at(-1);
    if (event.key === "Enter") this.#save();
    else if (event.key === "Escape") this.#startAgain();
    else if (event.key === "ArrowUp" && last()) openCorrection(this.sheet, last());
    else if (event.key === "z" && (event.ctrlKey || event.metaKey) && this.#isUntouched()) this.sheet.undo();
    else return;
    event.preventDefault();
  }

  #startAgain(tag) {
    this.#clear(tag);
    this.focus();
  }

  #pasted(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    openPaste(this.sheet, text);
  }

  /** "m 50" is fifty males, so the same keys for a female must not pass for one fish. */
  #mayBeACount() {
    return document.activeElement === this.cells.spawned && Number(this.cells.spawned.value) > 0 && !this.cells.count.value;
  }

  /** The row is cleared at once, because a fast typist is already on the next fish. */
  async #save() {
    const { sheet } = this;
    if (this.#isUntouched()) return;
    const texts = this.#texts();
    const values = sheet.read(texts);
    const refused = refusals(sheet, sheet.kind, values, this.element);
    if (!refused.length && this.#mayBeACount()) refused.push(notice("problem", SPAWNED_OR_COUNT));
    this.#refused = refused.length > 0;
    if (this.#refused) return fill(this.findings, refused);
    if (sheet.hasSets && values.set) sheet.currentSet = values.set;
    const usedATag = values.fate === "tagged" && values.tag;
    this.#startAgain(usedATag ? firstFree(sheet.season.records, "tagging", "tag", following(values.tag)) : this.#saving ? this.nextTag : undefined);
    this.#saving += 1;
    const stored = await sheet.add([values]);
    this.#saving -= 1;
    if (!stored && this.#isUntouched()) for (const name in texts) this.cells[name].value = texts[name];
  }
}

export const grid = (sheet) => new Grid(sheet);
