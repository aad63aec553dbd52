// One walk. Typing and taps both change its draft, which holds totals and is saved as one row for each species.
// So saving twice, or sending twice, can only set the same totals again.

import { draftOf, keepDraft, mayBeSaved, slotsOf } from "./drafts.js";
import { SpeciesSheet } from "./species_sheet.js";
import { errors } from "./values.js";
import { counted, isBlank, number } from "./words.js";

/** @import { Column, Place, Row, Texts, Values } from "./sheet_types.js" */
/** @typedef {{text: string, before: Texts, after: Texts}} Tap */
/**
 * `typed` is by field, `seen` has each season's row as it stood when the typing began, and `taps` is for Undo.
 * `problems` are why it could not be saved; they last until it is changed.
 * @typedef {{typed: Texts, seen: Record<string, Row | null>, taps?: Tap[], problems?: string[]}} Draft
 */

export const WALK_COUNTS = ["live", "holding", "live_jacks", "dead", "new_redds"];
export const SHARED = ["visibility", "how", "aircraft", "share_surveyed", "notes"]; // by all the species
const TAPS_KEPT = 50;

/** @type {(values?: Values) => boolean} */
export const hasCount = (values) => WALK_COUNTS.some((name) => !isBlank(values?.[name]));

/**
 * The name of a species' field in the form and the draft.
 * @type {(part: any, column: string) => string}
 */
export const fieldName = ({ season }, column) => `${season.id} ${column}`;

/** @type {(part: any) => Column[]} */
export const speciesColumns = (part) => part.columns().filter((/** @type {Column} */ { name }) => !SHARED.includes(name));

/**
 * "12 live, 3 dead"
 * @param {Values} values
 */
export function countsInWords({ live, holding, live_jacks, dead, new_redds }) {
  const words = [
    !isBlank(live) && `${number(live)} live${holding ? ` (${number(holding)} holding)` : ""}`,
    live_jacks && counted(live_jacks, "jack"),
    (dead || (dead === 0 && isBlank(live))) && `${number(dead)} dead`,
    (new_redds || (new_redds === 0 && isBlank(live))) && counted(new_redds, "redd"),
  ];
  return words.filter(Boolean).join(", ") || "not counted";
}

/** @type {Promise<unknown>} */
let saving = Promise.resolve(); // one save at a time, or two could each add the row

export class WalkSheet extends SpeciesSheet {
  isOneForm = true;
  /** @type {Tap[]} */
  #undoneTaps = [];

  /** @returns {Draft | undefined} */
  get draft() {
    return draftOf(/** @type {any} */ (this), "walk");
  }

  get canUndo() {
    return this.draft ? Boolean(this.draft.taps?.length) : Boolean(this.undoText);
  }

  get canRedo() {
    return this.#undoneTaps.length > 0 || (!this.draft && super.canRedo);
  }

  /**
   * What a field shows: its draft, or else what is saved.
   * @param {string} name
   */
  textOf(name) {
    return this.draft?.typed[name] ?? this.#savedText(name);
  }

  /**
   * The row that a species' draft is a change to. A season that was fetched after the typing began is not among those `seen`.
   * @param {any} part
   * @returns {Row | undefined}
   */
  rowOf(part) {
    const { seen = {} } = this.draft ?? {};
    return (part.season.id in seen ? seen[part.season.id] : part.rows().at(-1)) ?? undefined;
  }

  /**
   * A species' row as it would be saved. One that exists keeps whatever nobody retyped.
   * @param {any} part
   * @returns {Values}
   */
  valuesOf(part) {
    const row = this.rowOf(part);
    /** @type {Values} */
    const texts = {};
    for (const { name } of speciesColumns(part)) texts[name] = this.textOf(fieldName(part, name));
    for (const name of SHARED) texts[name] = row ? (this.draft?.typed[name] ?? row.values[name]) : this.textOf(name);
    if (texts.how !== "aerial" && this.draft?.typed.how !== undefined) texts.aircraft = "";
    return part.read({ ...row?.values, ...texts, ...part.place });
  }

  /**
   * The change that saving would make to a species' season, if any.
   * @param {any} part
   * @returns {(() => Promise<boolean>) | undefined}
   */
  changeFor(part) {
    const [row, values] = [this.rowOf(part), this.valuesOf(part)];
    const isWanted = hasCount(values) || this.#isOnlyANote() || (row && !hasCount(row.values));
    if (!row) return isWanted ? () => part.add([values], countsInWords(values)) : undefined;
    if (!isWanted) return () => part.remove(row);
    const differs = Object.keys(values).some((name) => String(values[name] ?? "") !== String(row.values[name] ?? ""));
    return differs ? () => part.change(row, values) : undefined;
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  type(name, text) {
    this.#undoneTaps = [];
    this.#keep({ [name]: text }, []);
    this.said = { text: "" };
    this.dispatchEvent(new Event("redraw"));
  }

  /**
   * Adds fish to some of a species' counts. The first tap shows that the crew is looking, so its other counts become 0.
   * @param {any} part
   * @param {string[]} columns
   * @param {number} fish
   */
  tally(part, columns, fish) {
    const values = this.valuesOf(part);
    const counts = WALK_COUNTS.filter((name) => name in values);
    const unreadable = counts.find((name) => typeof values[name] === "string");
    if (unreadable) return void this.say({ text: `NOT counted: “${values[unreadable]}” in the form is not a number.`, failed: true });
    const changed = hasCount(values) ? columns : counts;
    /** @type {Tap} */
    const tap = { text: "", before: {}, after: {} };
    for (const name of changed) {
      values[name] = (values[name] ?? 0) + (columns.includes(name) ? fish : 0);
      tap.before[fieldName(part, name)] = this.textOf(fieldName(part, name));
      tap.after[fieldName(part, name)] = String(values[name]);
    }
    tap.text = `${part.label} ${fish ? `+${countsInWords({ [columns.at(-1) ?? ""]: fish, ...(columns.includes("live") && { live: fish }) })}` : "none seen"}`;
    this.#undoneTaps = [];
    this.#keep(tap.after, [...(this.draft?.taps ?? []), tap]);
    this.say({ text: `Counted: ${tap.text}`, action: "saved" });
  }

  async undo() {
    const taps = [...(this.draft?.taps ?? [])];
    const tap = taps.pop();
    if (!tap) return !this.draft && super.undo(); // a save that lies beneath a draft is not taken back
    this.#undoneTaps.push(tap);
    this.#keep(tap.before, taps);
    return this.say({ text: `Undone: ${tap.text}`, action: "undone" });
  }

  async redo() {
    const tap = this.#undoneTaps.pop();
    if (!tap) return super.redo();
    this.#keep(tap.after, [...(this.draft?.taps ?? []), tap]);
    return this.say({ text: `Redone: ${tap.text}`, action: "redone" });
  }

  /** @returns {Promise<string[]>} why the walk was not saved; none if it was */
  save() {
    const saved = saving.then(() => this.#save());
    saving = saved.catch(() => {});
    return saved;
  }

  /** Saves a walk that is being left, and resolves to whether it did. Anything less than a sound count or note stays a draft. */
  async leave() {
    const isWorthSaving = this.draft && (this.parts.some((part) => hasCount(this.valuesOf(part))) || this.textOf("notes").trim());
    return Boolean(isWorthSaving) && !(await this.save()).length;
  }

  /** @param {Place} place */
  async moveTo(place) {
    const [problem] = this.draft ? await this.save() : [];
    return problem ? this.say({ text: `NOT moved: ${problem}`, failed: true }) : super.moveTo(place);
  }

  /** The draft is saved first, so that Undo brings it back too. */
  async removeSheet() {
    await this.leave();
    keepDraft(/** @type {any} */ (this), "walk");
    return super.removeSheet();
  }

  /** After this person's own save, what they have typed is a change to what that save left, and may be no change at all. */
  followOwnChange() {
    const sheet = /** @type {any} */ (this);
    if (!this.draft || !mayBeSaved(sheet, "walk")) return;
    const seen = { ...this.draft.seen };
    const typedAt = slotsOf(sheet).walk.lastStepAt;
    for (const part of this.parts) {
      /** @type {import("./sync_types").Step[]} */
      const since = part.season.steps.steps.filter((/** @type {any} */ { at, sheets }) => at > typedAt && sheets.includes(part.key));
      if (since.some(({ changes }) => changes.some(({ kind }) => kind === "walks"))) seen[part.season.id] = part.rows().at(-1) ?? null;
    }
    keepDraft(sheet, "walk", { ...this.draft, seen });
    this.#dropDraftIfSaved();
  }

  async #save() {
    this.followOwnChange();
    const problems = [];
    for (const part of this.parts) {
      for (const { column, message } of errors(part.setup, "walks", this.valuesOf(part))) problems.push(SHARED.includes(column) ? message : `${part.label}: ${message}`);
    }
    if (problems.length) {
      const distinct = [...new Set(problems)];
      if (this.draft) keepDraft(/** @type {any} */ (this), "walk", { ...this.draft, problems: distinct });
      return distinct;
    }
    /** @type {[any, any][]} */
    const changes = this.parts.map((part) => [part, this.changeFor(part)]);
    const wanted = changes.filter(([, change]) => change);
    if (!wanted.length && !this.rows().length) return ["Enter a count, or a note of why there is none."];
    const text = this.parts.map((part) => `${part.label} ${countsInWords(this.valuesOf(part))}`).join("; ");
    if (!(await this.inEach(`Saved: ${text}`, wanted))) return [this.said.text];
    this.#undoneTaps = [];
    // The draft is not simply discarded, since a tap may have come while the rows were being stored.
    this.followOwnChange();
    this.#dropDraftIfSaved();
    this.dispatchEvent(new Event("redraw"));
    return [];
  }

  #dropDraftIfSaved() {
    const { typed = {} } = this.draft ?? {};
    const isShown = (/** @type {string} */ name) => SHARED.includes(name) || this.parts.some((part) => name.startsWith(fieldName(part, "")));
    if (Object.keys(typed).every(isShown) && !this.parts.some((part) => this.changeFor(part))) keepDraft(/** @type {any} */ (this), "walk");
  }

  /** A walk that could count nothing is still worth its note, in every species' season. */
  #isOnlyANote() {
    return !this.parts.some((part) => hasCount(this.valuesOf(part))) && SHARED.some((name) => this.textOf(name).trim());
  }

  /** @param {string} name */
  #savedText(name) {
    for (const part of this.parts) {
      const column = SHARED.includes(name) ? name : name.replace(fieldName(part, ""), "");
      const value = this.rowOf(part)?.values[column];
      if (!isBlank(value)) return String(value);
    }
    return "";
  }

  /**
   * @param {Texts} texts
   * @param {Tap[]} taps
   */
  #keep(texts, taps) {
    const seen = this.draft?.seen ?? Object.fromEntries(this.parts.map((part) => [part.season.id, part.rows().at(-1) ?? null]));
    const typed = { ...this.draft?.typed, ...texts };
    const isAsSaved = Object.entries(typed).every(([name, text]) => text === this.#savedText(name));
    keepDraft(/** @type {any} */ (this), "walk", !isAsSaved && { typed, seen, taps: taps.slice(-TAPS_KEPT) });
  }
}
