// The laptop's way of working: one row to type in, with one-key codes and Enter for the next fish.

import { needsHeadLabel } from "./checks.js";
import { LABEL_FIELDS } from "./controls.js";
import { cue } from "./cues.js";
import { afterPause, button, fill, h, notice, scrolling } from "./dom.js";
import { draftNotice, draftOf, keepDraft } from "./drafts.js";
import { doubts, refusals } from "./findings.js";
import { openCorrection } from "./form.js";
import { nextNumber, secondTagFor, storeNumbered } from "./numbers.js";
import { openPaste } from "./paste.js";
import { repeatedOwnFields, repeatedTissues } from "./repeats.js";
import { rowList } from "./rows.js";
import { controlAfter, labelFields, neededAfterScan, putScan } from "./scanned_fields.js";
import { givesTwoTags, listedTags, releasesOf, withSexOfRelease } from "./tags.js";
import { choiceFor, keyOf } from "./values.js";
import { choiceLabel } from "./words.js";

const CHECK_AFTER_MS = 250;
const SPAWNED_OR_COUNT = "Is that her spawning, or a count? For her spawning, press Tab and then Enter. A count goes in the next cell.";
const HINTS = {
  tag: "? for a number that cannot be read",
  second_tag: "Blank if it has none. At tagging, + for the next number",
  tag_numbers: "The numbers of the tags found, with commas between",
  eyes: "0, 1 or 2",
  count: "Blank is one fish",
  sample: "+ for the next number",
  head: "+ for the next number",
  set: "Stays until you change it",
};

const keyHint = (choice, label) => h("span", {}, h("kbd", {}, keyOf(choice)), ` ${label} `);

export function keyHints(setup, { name, choices }) {
  if (name.startsWith("own:")) return choices.map((choice) => (choiceFor(choices, keyOf(choice)) === choice ? keyHint(choice, choice) : h("span", {}, `${choice} `)));
  if (name === "spawned") return [[100, "spent"], [50, "partly spawned"], [0, "not spawned"]].map(([share, word]) => keyHint(share, `${word} (${share})`));
  const keyed = name === "scars" ? setup.scars : choices.filter((choice) => typeof choice === "string");
  return keyed.map((choice) => keyHint(choice, choiceLabel(choice)));
}

class Grid {
  #offered = {}; // what the grid filled in by itself, and may therefore replace
  #spawnedInDoubt = false; // digits were typed under Spawned, and nothing since has shown that they were meant
  #refused = false;
  #cleared; // the row that Esc has just cleared
  #checkSoon = afterPause(CHECK_AFTER_MS, () => this.#refused || this.#check());

  constructor(sheet, signal) {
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
    this.element = h("form", { class: "grid", autocomplete: "off", onscan: (event) => this.#scanned(event) }, scrolling("Rows of this sheet", table), this.list.more);
    sheet.addEventListener("set", () => this.cells.set && this.#offer("set", sheet.currentSet, true), { signal });
    const [draft, unsaved] = [draftOf(sheet, "grid"), draftNotice(sheet, "grid")];
    this.#clear();
    if (draft) this.#restore(draft, unsaved);
  }

  refresh(rows) {
    fill(this.body, this.list.items(rows));
    if (!this.#isUntouched()) return;
    this.#offerTags("tagged");
    this.#offerEach(repeatedOwnFields(this.sheet));
  }

  focus() {
    const needsFirstTag = this.sheet.kind === "tagging" && !this.cells.tag.value;
    this.cells[needsFirstTag ? "tag" : "sex"].focus();
  }

  formForScan() {
    return this.element;
  }

  #cell(column) {
    const cell = h("input", { name: column.name, "aria-label": column.label, class: `cell-${column.name}`, autocapitalize: "off", spellcheck: "false" });
    cell.addEventListener("focus", () => {
      cell.select();
      fill(this.hint, keyHints(this.sheet.setup, column), HINTS[column.name]);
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
    cell.dataset.offer = text;
    if (cell.value === text) return;
    cell.value = text;
    if (cell === document.activeElement) cell.select();
  }

  #offerTags(fate) {
    const { sheet } = this;
    if (sheet.kind !== "tagging") return;
    this.#offer("tag", fate === "tagged" ? nextNumber(sheet, "tag") : "");
    this.#offerSecondTag(fate);
  }

  #offerSecondTag(fate) {
    const { sheet, cells } = this;
    if (givesTwoTags(sheet)) this.#offer("second_tag", fate === "tagged" ? secondTagFor(sheet, cells.tag.value.trim()) : "");
  }

  #offerEach(values) {
    for (const [name, value] of Object.entries(values)) this.#offer(name, value);
  }

  #clear() {
    const start = { ...this.sheet.usual, ...repeatedOwnFields(this.sheet) };
    for (const [name, cell] of Object.entries(this.cells)) {
      this.#offer(name, start[name] ?? "", true);
      cell.removeAttribute("aria-invalid");
      delete cell.dataset.scanned;
    }
    this.#offerTags("tagged");
    this.#spawnedInDoubt = false;
    keepDraft(this.sheet, "grid");
    fill(this.findings);
  }

  #keep() {
    keepDraft(this.sheet, "grid", !this.#isUntouched() && this.#draft());
  }

  #draft() {
    return { texts: this.#texts(), offered: { ...this.#offered }, inDoubt: this.#spawnedInDoubt };
  }

  #restore({ texts, offered, inDoubt }, unsaved) {
    for (const name in this.cells) this.cells[name].value = texts[name] ?? "";
    [this.#offered, this.#spawnedInDoubt] = [{ ...offered }, inDoubt];
    this.#keep();
    fill(this.findings, unsaved);
  }

  #read() {
    return withSexOfRelease(this.sheet.season.records, this.sheet.read(this.#texts()));
  }

  #typed({ name, choices }, cell) {
    this.#refused = false;
    this.#spawnedInDoubt = name === "spawned" && /^\d/.test(cell.value);
    cell.removeAttribute("aria-invalid");
    if (cell.value === "+" && LABEL_FIELDS.includes(name)) cell.value = nextNumber(this.sheet, name);
    if (cell.value === "+" && name === "second_tag") cell.value = secondTagFor(this.sheet, this.cells.tag.value.trim());
    const isCode = choices.length > 0 && !(name === "spawned" && /^\d/.test(cell.value));
    // A program's own choices may begin alike, and are then typed until only one fits.
    const begun = name.startsWith("own:") ? choices.filter((each) => each.toLowerCase().startsWith(cell.value.toLowerCase())) : [];
    const choice = isCode && cell.value && begun.length < 2 ? (begun[0] ?? choiceFor(choices, cell.value)) : undefined;
    if (choice !== undefined) cell.value = choice;
    const values = this.sheet.read(this.#texts());
    this.#fillImplied(name, values);
    if (choice !== undefined) this.#after(name, values).focus();
    else if (isCode && cell.value && !begun.length) this.#rejectKey(cell);
    this.#keep();
    this.#checkSoon();
  }

  #rejectKey(cell) {
    cell.setAttribute("aria-invalid", true);
    cell.select();
  }

  #fillImplied(name, values) {
    const { sheet } = this;
    if (name === "fate") this.#offerTags(values.fate);
    if (name === "tag") this.#offerSecondTag(values.fate);
    if (name === "tag" || name === "second_tag") this.#offer("mark", this.cells.tag.value || this.cells.second_tag?.value ? "tag" : "");
    if (name === "tag_numbers") this.#offer("tags_found", listedTags(values.tag_numbers).length);
    if (["fate", "adipose", "disposition"].includes(name)) this.#offer("head", needsHeadLabel(sheet.setup, values) ? nextNumber(sheet, "head") : "");
    if (name.endsWith("length_mm") && sheet.preferences[`sample ${sheet.kind}`]) {
      const measured = this.columns.some((column) => column.name.endsWith("length_mm") && values[column.name] !== null);
      this.#offer("sample", measured ? nextNumber(sheet, "sample") : "");
    }
    if (this.cells.sample) this.#offerEach(repeatedTissues(sheet, this.cells.sample.value !== ""));
  }

  /** Where a one-key code leads. */
  #after(name, values) {
    if (name === "fate" && values.fate === "recaptured" && !this.cells.tag.value) return this.cells.tag;
    const names = Object.keys(this.cells).filter((each) => each === name || each !== "spawned" || values.sex === "female");
    return this.cells[names[names.indexOf(name) + 1] ?? name];
  }

  #check() {
    fill(this.findings, !this.#isUntouched() && doubts(this.sheet.season, { kind: this.sheet.kind, values: this.#read() }, this.element));
  }

  #refuse(notices) {
    this.#refused = true;
    fill(this.findings, notices);
    cue(this.sheet.preferences, "refused");
  }

  #pressed(event) {
    const last = () => this.sheet.rows().at(-1);
    const command = (event.ctrlKey || event.metaKey) && this.#isUntouched() && event.key.toLowerCase();
    if (event.key === "Tab") this.#spawnedInDoubt = false;
    if (event.key === "Enter") this.#save();
    else if (event.key === "Escape") this.#escape();
    else if (event.key === "ArrowUp" && last()) openCorrection(this.sheet, last());
    else if (command === "y" || (command === "z" && event.shiftKey)) this.sheet.redo();
    else if (command === "z") this.sheet.undo();
    else return;
    event.preventDefault();
  }

  /** Clears the row; or, on an empty row, brings back the one that it cleared. */
  #escape() {
    if (this.#isUntouched()) return this.#cleared && this.#restore(this.#cleared, notice("", "This row is not saved yet."));
    const cleared = this.#draft();
    this.#startAgain();
    this.#cleared = cleared;
    this.#refused = true; // so that a late check leaves this notice alone
    fill(this.findings, notice("", "The row was cleared. Press Esc again to bring it back."));
  }

  #startAgain() {
    this.#cleared = undefined;
    this.#clear();
    this.focus();
  }

  #scanned(event) {
    const [{ sheet, cells }, code] = [this, event.detail];
    event.preventDefault();
    if (sheet.hasSets && !cells.fate.value && !labelFields(sheet).includes(document.activeElement.name) && releasesOf(sheet.season.records, code).length) {
      cells.fate.value = "recaptured";
      this.#offerTags("recaptured");
    }
    const cell = putScan(sheet, this.element, code);
    if (!cell) return this.#refuse(notice("problem", `Tag ${code} was not entered. Save or clear this row, then scan it again.`));
    const needed = labelFields(sheet).includes(cell.name) ? controlAfter(this.element, cell) : neededAfterScan(sheet, this.element, this.#read());
    if (!needed && sheet.kind !== "resurveys") return this.#save();
    needed?.focus();
    cue(sheet.preferences, "scanned");
  }

  #pasted(event) {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n]/.test(text.trim())) return;
    event.preventDefault();
    openPaste(this.sheet, text);
  }

  /** The row is cleared at once, because a fast typist is already on the next fish. */
  async #save() {
    const { sheet } = this;
    if (this.#isUntouched()) return;
    const [draft, values] = [this.#draft(), this.#read()];
    const refused = refusals(sheet, sheet.kind, values, this.element);
    // "m 50" is fifty males and "m 0" is none, so the same keys for a female must not pass for one fish.
    if (!refused.length && this.#spawnedInDoubt && !this.cells.count.value) {
      refused.push(notice("problem", SPAWNED_OR_COUNT));
      this.cells.spawned.focus();
    }
    if (refused.length) return this.#refuse(refused);
    this.#refused = false;
    if (sheet.hasSets && values.set) sheet.currentSet = values.set;
    const storing = storeNumbered(sheet, [values], () => sheet.add([values]));
    this.#startAgain();
    if (!(await storing) && this.#isUntouched()) this.#restore(draft, notice("", "This row is not saved yet."));
  }
}

export const grid = (sheet, signal) => new Grid(sheet, signal);
