// One open sheet: its rows, the changes that can be made to it, and their undoing.

import { at, carriedTo, deletionOf, isHeader, isInUse, missingHeaders, sparingHeadersInUse, versionOf } from "./headers.js";
import { newId } from "./outbox.js";
import { SHEETS, typedColumns } from "./sheet_kinds.js";
import { changesToTurn } from "./steps.js";
import { readValues } from "./values.js";
import { counted, describe } from "./words.js";

export { SHEETS };

const IN_USE = "There are fish under it. Delete or move those first.";

const movesOf = (records, to) => records.map((record) => ({ id: record.id, kind: record.kind, before: versionOf(record), after: at(record.values, to) }));

let lastMove; // what to say on the sheet that a move leads to

/** Fires "said" when `said` changes: {text, action, failed, cause, record}, and `place` when an undo or a redo has moved the sheet.
 * `movedTo` has it said again on the sheet there, and `isJoint` marks one of several steps that are told as one. */
export class Sheet extends EventTarget {
  said = { text: "" };
  together; // the JointWrite of the step under way, if it is one of several that are stored and undone as one
  whole; // the sheet of several species that this is one species' part of
  #spot;

  constructor(season, name, place, preferences) {
    super();
    const { place: _, kind, ...rest } = SHEETS[name];
    Object.assign(this, rest);
    this.kind = kind;
    this.season = season;
    this.name = name;
    this.preferences = preferences;
    this.#spot = this.#spotOf(place);
    if (lastMove?.to === this.key) [this.said, lastMove] = [lastMove.said, undefined];
  }

  /** The date, reach and crew. The reach stays the same one, under whatever name it has now. */
  get place() {
    return this.#placeAt(this.#spot);
  }

  get reachId() {
    return this.#spot.reachId;
  }

  /** Names the sheet, through any renaming of its reach. */
  get key() {
    return this.#keyOf(this.#spot);
  }

  get setup() {
    return this.season.setup;
  }

  get hasSets() {
    return this.kind === "tagging" && this.setup.live_tagging;
  }

  get canUndo() {
    return Boolean(this.undoText);
  }

  get canRedo() {
    return Boolean(this.season.steps.last(this.key, true));
  }

  get undoText() {
    return this.season.steps.last(this.key, false)?.text ?? "";
  }

  /** The one-species sheets that make it up. */
  get parts() {
    return [this];
  }

  /** The columns of the day's effort and conditions. There are none if the server, when last heard, had no such activity. */
  get visitColumns() {
    if (!this.setup.columns.visits.activity.choices.includes(this.activity)) return [];
    return typedColumns(this.setup, "effort").filter(({ name }) => name !== "activity" && (name !== "sets" || this.hasSets));
  }

  /** When this device last changed the sheet, or 0. */
  get lastStepAt() {
    return Math.max(...[false, true].map((undone) => this.season.steps.last(this.key, undone)?.at ?? 0));
  }

  /** The columns that the program uses, and any other in which `values` has something. */
  columns(values = {}) {
    const used = (column) => this.#shows(column) || ![undefined, null, "", column.default].includes(values[column.name]);
    return typedColumns(this.setup, this.name).filter(used);
  }

  uses(name) {
    return this.columns().some((column) => column.name === name);
  }

  rows(kind = this.kind) {
    return this.season.records.onSheet(kind, this.place);
  }

  visit() {
    return this.rows("visits").find((visit) => visit.values.activity === this.activity);
  }

  read(texts, kind = this.kind) {
    return readValues(this.setup, kind, { ...this.place, ...texts });
  }

  describe(values, kind = this.kind) {
    return describe(this.setup.columns[kind], values);
  }

  describeRow({ values, kind }) {
    return (kind === this.alsoKind ? "Removed: " : "") + this.describe(values, kind);
  }

  /** The part of the sheet that a row lies in. */
  partOf(row) {
    return this;
  }

  /** The set being fished. It becomes a record with its first fish, or when it is called empty. */
  get currentSet() {
    const { sheet, label } = this.preferences.set ?? {};
    return [this.key, JSON.stringify(this.place)].includes(sheet) ? label : (this.setLabels().at(-1) ?? "1");
  }

  set currentSet(label) {
    this.preferences.set = { sheet: this.key, label };
    this.dispatchEvent(new Event("set"));
  }

  setLabels() {
    const labels = [...this.rows("sets"), ...this.rows()].map((record) => record.values.set).filter(Boolean);
    return [...new Set(labels)].sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
  }

  /** What every new fish starts with. */
  get usual() {
    if (this.kind === "resurveys") return { tags_found: 0 };
    return {
      ...(this.hasSets && { set: this.currentSet }),
      ...(this.uses("adipose") && (this.preferences.adiposeChecked ?? true) && { adipose: "present" }),
      ...(this.uses("gear") && { gear: this.preferences.gear ?? "" }),
    };
  }

  /** Everything that belongs to this sheet: its visit, its sets and then its rows. */
  contents() {
    return [...this.#headers(), ...this.#allRows()];
  }

  // Each of these is one step for Undo, and resolves to whether the change is now stored on the device.

  saveVisit(values, seen) {
    return seen ? this.change(seen, values) : this.add([values], this.describe(values, "visits"), "visits");
  }

  add(rows, text = this.describe(rows[0]), kind = this.kind) {
    const added = (values) => ({ id: newId(), kind, after: at(values, this.#here()) });
    return this.#store(text, "Saved", () => [...missingHeaders(this, this.#here(), kind, rows), ...rows.map(added)]);
  }

  /** `record` is the version that the person saw, so a change made elsewhere since then is a conflict. */
  change(record, values) {
    const { id, kind } = record;
    const reach_id = (values.reach === record.values.reach && record.reach_id) || this.season.reachNamed(values.reach)?.uuid;
    // The server leaves out an own field that is blank, and Undo can empty only one that it names.
    const blanks = Object.fromEntries(Object.keys(values).filter((name) => name.startsWith("own:")).map((name) => [name, ""]));
    const changed = { id, kind, before: versionOf({ ...record, values: { ...blanks, ...record.values } }), after: { values, reach_id } };
    return this.#store(this.describe(values, kind), "Corrected", () => [...missingHeaders(this, this.#here(), kind, [values]), changed]);
  }

  remove(record) {
    return this.removeRows([record], this.describe(record.values, record.kind));
  }

  async removeRows(records, text = counted(records.length, "row")) {
    const [changes, leaving] = [records.map(deletionOf), new Set(records.map(({ id }) => id))];
    if (!changes.some((change) => isHeader(change.kind) && isInUse(this.season, change, leaving))) return this.#store(text, "Deleted", () => changes);
    return this.say({ text: `NOT deleted: ${text}. ${IN_USE}`, failed: true });
  }

  removeSheet() {
    return this.#store("the whole sheet", "Deleted", () => this.contents().reverse().map(deletionOf));
  }

  moveRows(records, place) {
    const to = this.#spotOf(place);
    const plan = () => [...missingHeaders(this, to, this.kind, records.map(({ values }) => values)), ...movesOf(records, to)];
    return this.#store(counted(records.length, "row"), "Moved", plan, to);
  }

  /** Onto another sheet, the two become one, with the effort and notes of both. */
  moveTo(place) {
    const to = this.#spotOf(place);
    const plan = () => [...carriedTo(this.season, this.#headers(), to), ...movesOf(this.#allRows(), to), ...this.#headers().reverse().map(deletionOf)];
    return this.#store("the whole sheet", "Moved", plan, to, { from: this.#here(), to });
  }

  undo() {
    return this.#turn(false);
  }

  redo() {
    return this.#turn(true);
  }

  /** Starts `change`, one of the above, as a part of the JointWrite `together`. */
  async jointly(together, change) {
    this.together = together;
    const changing = change();
    this.together = undefined;
    return changing;
  }

  /** Tells the page what a change did, and returns whether it was stored. */
  say(said) {
    this.said = said;
    if (said.movedTo) lastMove = { to: this.#keyOf(this.#spotOf(said.movedTo)), said: { ...said, place: undefined } };
    this.dispatchEvent(new Event("said"));
    return !said.failed;
  }

  #shows({ name, shown }) {
    if (this.kind === "passage" && name === "adipose") return this.preferences.finsChecked?.[this.season.id] ?? shown;
    return (shown && (name !== "set" || this.hasSets)) || this.preferences.allFields;
  }

  #allRows() {
    return [...this.rows(), ...(this.alsoKind ? this.rows(this.alsoKind) : [])];
  }

  #headers() {
    const visits = this.activity ? this.rows("visits").filter(({ values }) => values.activity === this.activity) : [];
    return [...visits, ...(this.kind === "tagging" ? this.rows("sets") : [])];
  }

  #spotOf(place) {
    const whole = { ...(this.#spot && this.place), ...place };
    return { place: whole, reachId: this.season.reachNamed(whole.reach)?.uuid };
  }

  #placeAt({ place, reachId }) {
    const reach = this.season.reachWithId(reachId)?.name ?? place.reach;
    return reach === place.reach ? place : { ...place, reach };
  }

  #here() {
    return { place: this.place, reachId: this.reachId };
  }

  #keyOf({ place, reachId }) {
    return JSON.stringify([this.name, place.date, reachId ?? place.reach ?? "", place.crew ?? ""]);
  }

  #write(plan) {
    return this.together ? this.together.write(this.season, plan) : this.season.write(plan);
  }

  async #store(text, verb, plan, to = this.#spot, moved = undefined) {
    const sheets = [...new Set([this.key, this.#keyOf(to)])];
    if (verb === "Moved" && sheets.length === 1) return true;
    const together = this.together?.id;
    try {
      const stored = await this.#write(() => {
        const changes = plan();
        const step = { text: verb === "Saved" ? text : `${verb.toLowerCase()} ${text}`, sheets, changes, moved, together };
        return changes.length > 0 && { changes, steps: this.season.steps.adding(step) };
      });
      return this.say({ text: `${verb}: ${text}`, action: "saved", record: stored?.changes.at(-1).id, movedTo: !together && moved?.to.place, isJoint: Boolean(together) });
    } catch (error) {
      return this.#fail(text, error, Boolean(together));
    }
  }

  async #turn(undone) {
    const [verb, action] = undone ? ["Redone", "redone"] : ["Undone", "undone"];
    const isJoint = Boolean(this.together);
    try {
      const turned = await this.#write(() => {
        const step = this.season.steps.last(this.key, undone);
        return step && { step, changes: sparingHeadersInUse(this.season, changesToTurn(step)), steps: this.season.steps.turning(step) };
      });
      if (!turned) return false;
      const to = turned.step.moved?.[undone ? "to" : "from"];
      const place = to && !isJoint && this.#keyOf(to) !== this.key ? this.#placeAt(to) : undefined;
      return this.say({ text: `${verb}: ${turned.step.text}`, action, place, movedTo: place, isJoint });
    } catch (error) {
      return this.#fail(undone ? "the redo" : "the undo", error, isJoint);
    }
  }

  #fail(text, error, isJoint) {
    const cause = `${error.name === "QuotaExceededError" ? "This device is full." : error.message} Try again, or write it on paper.`;
    return this.say({ text: `NOT saved: ${text}. ${cause}`, cause, failed: true, isJoint });
  }
}
