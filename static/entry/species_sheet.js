// A walk or a day at a fence. It has a part in each species' season, and the parts are moved, deleted and undone together.

import { JointWrite } from "./joint_write.js";
import { otherSpecies } from "./other_species.js";
import { Sheet } from "./sheet.js";
import { capital, counted, day } from "./words.js";

/** @import { Place, Row, Values } from "./sheet_types.js" */
/** @import { OtherSpecies } from "./other_species.js" */
/**
 * A species on this sheet. It has no `part` while its season is not on the device, and no `other` if it is the open season's.
 * @typedef {{id: string, label: string, part?: any, other?: OtherSpecies}} Species
 */

/** @type {(other: OtherSpecies, date: string) => boolean} */
const isInSeason = ({ first_day, last_day }, date) => first_day <= date && date <= last_day;

export class SpeciesSheet extends Sheet {
  /** @type {Map<string, any>} */
  #parts = new Map();
  #turning = Promise.resolve(false);

  /** @returns {Species[]} the open season's first, then those that are in season or already have rows here */
  get species() {
    return this.#everySpecies().filter(({ other, part }) => !other || isInSeason(other, this.place.date) || part?.contents().length);
  }

  /** The one-species sheets of the seasons that are on the device. */
  get parts() {
    return this.species.map(({ part }) => part).filter(Boolean);
  }

  get undoText() {
    return this.#lastSteps(false).map(({ part, step }) => this.#labelled(part, step.text)).join("; ");
  }

  get canRedo() {
    return this.#lastSteps(true).length > 0;
  }

  get lastStepAt() {
    return Math.max(...this.#everyPart().map((part) => part.lastStepAt));
  }

  /** The changes that Redo would make again. */
  get undoneChanges() {
    return this.#lastSteps(true).flatMap(({ step }) => step.changes);
  }

  rows(kind = this.kind) {
    return this.parts.flatMap((part) => part.rows(kind)).sort((a, b) => a.order - b.order);
  }

  contents() {
    return this.parts.flatMap((part) => part.contents());
  }

  /** @param {Row} row */
  partOf({ id }) {
    return this.parts.find(({ season }) => season.records.get(id)) ?? this.parts[0];
  }

  /** @param {Row} row */
  describeRow(row) {
    const part = this.partOf(row);
    return this.#labelled(part, part.describeRow(row));
  }

  /**
   * Carries out one change in each of several seasons, all or none, as one step for Undo.
   * @param {string} text
   * @param {[any, () => Promise<boolean>][]} changes each with its part
   * @param {Record<string, any>} [more] to say besides; `lastOf` is the part whose new row the status bar checks
   */
  async inEach(text, changes, { lastOf, ...more } = {}) {
    const together = new JointWrite();
    const storing = changes.map(([part, change]) => part.jointly(together, change));
    together.commit();
    await Promise.all(storing);
    const failure = changes.map(([part]) => part.said).find(({ failed }) => failed);
    return this.say(failure ? { text: `NOT saved, for any species. ${failure.cause}`, failed: true } : { text, action: "saved", record: lastOf?.said.record, ...more });
  }

  /**
   * The day's conditions are typed once, and go to every species' season.
   * @param {Values} values
   * @param {Row} [seen] the visit that the form began with
   */
  saveVisit(values, seen) {
    /** @type {(part: any) => Promise<boolean>} */
    const save = (part) => {
      const visit = seen && part.season.records.get(seen.id) ? seen : part.visit();
      return part.saveVisit(part.read({ ...visit?.values, ...values, ...part.place }, "visits"), visit);
    };
    return this.inEach(`Saved: ${this.describe(values, "visits")}`, this.parts.map((part) => [part, () => save(part)]));
  }

  /** @param {Row[]} rows */
  removeRows(rows, text = counted(rows.length, "row")) {
    return this.inEach(`Deleted: ${text}`, this.#byPart(rows).map(([part, own]) => [part, () => part.removeRows(own)]));
  }

  removeSheet() {
    return this.inEach("Deleted: the whole sheet", this.#byPart(this.contents()).map(([part]) => [part, () => part.removeSheet()]));
  }

  /**
   * @param {Row[]} rows
   * @param {Place} place
   */
  moveRows(rows, place) {
    return this.#move(counted(rows.length, "row"), rows, place, (part, own, to) => part.moveRows(own, to));
  }

  /** @param {Place} place */
  moveTo(place) {
    return this.#move("the whole sheet", this.contents(), place, (part, _, to) => part.moveTo(to), { movedTo: place });
  }

  /**
   * What to say before the sheet is moved to `place`, of the species besides the open season's.
   * @param {Place} place
   */
  moveWarnings(place) {
    const others = this.species.filter(({ other, part }) => other && part);
    const outOfSeason = others.filter(({ other }) => other && place.date && !isInSeason(other, place.date));
    const messages = outOfSeason.map(({ label }) => `${label}: ${day(place.date)} is outside its season.`);
    const reachId = this.season.reachNamed(place.reach)?.uuid;
    for (const { label, part, other } of this.kind === "walks" ? others : []) {
      const reach = part.season.reachWithId(other?.reaches[reachId])?.name;
      if (part.season.records.onDay("walks", { ...place, reach }).length) messages.push(`${label}: that reach already has a walk on that day.`);
    }
    return messages;
  }

  undo() {
    return this.#turnInOrder(false);
  }

  redo() {
    return this.#turnInOrder(true);
  }

  /**
   * Which species' step is the latest is known only once every earlier tap and Undo is stored.
   * @param {boolean} undone
   */
  #turnInOrder(undone) {
    const stored = Promise.all(this.#everyPart().map(({ season }) => season.write(() => null)));
    this.#turning = Promise.all([this.#turning, stored]).then(() => this.#turn(undone));
    return this.#turning;
  }

  /** @type {(text: string, rows: Row[], place: Place, move: (part: any, rows: Row[], to: Place) => Promise<boolean>, more?: object) => Promise<boolean>} */
  #move = async (text, rows, place, move, more) => {
    const reachId = this.season.reachNamed(place.reach)?.uuid;
    /** @type {(part: any) => string} */
    const reachFor = (part) => {
      const other = otherSpecies.find(({ season }) => season === part.season);
      return other ? part.season.reachWithId(other.reaches[reachId])?.name : place.reach;
    };
    const moving = this.#byPart(rows);
    const [stranded] = moving.find(([part]) => !reachFor(part)) ?? [];
    if (stranded) return this.say({ text: `NOT moved: ${stranded.setup.name} has no reach ${place.reach}.`, failed: true });
    return this.inEach(`Moved: ${text}`, moving.map(([part, own]) => [part, () => move(part, own, { ...place, reach: reachFor(part) })]), more);
  };

  /** @type {(rows: Row[]) => [any, Row[]][]} */
  #byPart = (rows) => {
    /** @type {[any, Row[]][]} */
    const groups = this.parts.map((part) => [part, rows.filter(({ id }) => part.season.records.get(id))]);
    return groups.filter(([, own]) => own.length);
  };

  /**
   * The sheet's latest step, or latest undone one, in each season that it changed, whether or not that is in season here.
   * @param {boolean} undone
   */
  #lastSteps(undone) {
    const steps = this.#everyPart().map((part) => ({ part, step: part.season.steps.last(part.key, undone) })).filter(({ step }) => step);
    const [latest] = [...steps].sort((a, b) => b.step.at - a.step.at);
    return steps.filter(({ step }) => step === latest.step || (step.together && step.together === latest.step.together));
  }

  /** @param {boolean} undone */
  async #turn(undone) {
    const turning = this.#lastSteps(undone);
    if (!turning.length) return false;
    const [{ part: first, step: { moved } }] = turning;
    const texts = turning.map(({ part, step }) => this.#labelled(part, step.text));
    const to = moved && this.#ownPlace(first, moved[undone ? "to" : "from"]);
    const isElsewhere = to && Object.keys(to).some((name) => to[name] !== this.place[name]);
    const said = { action: undone ? "redone" : "undone", ...(isElsewhere && { place: to, movedTo: to }) };
    const text = `${undone ? "Redone" : "Undone"}: ${moved ? "the move of the whole sheet" : texts.join("; ")}`;
    return this.inEach(text, turning.map(({ part }) => [part, () => (undone ? part.redo() : part.undo())]), said);
  }

  /**
   * A place in one species' season, with its reach as the open season names it.
   * @param {any} part
   * @param {import("./sync_types").Spot} spot
   * @returns {Place}
   */
  #ownPlace(part, { place, reachId }) {
    const reaches = otherSpecies.find(({ season }) => season === part.season)?.reaches;
    const ownId = reaches ? Object.keys(reaches).find((id) => reaches[id] === reachId) : reachId;
    return { ...place, reach: this.season.reachWithId(ownId)?.name ?? place.reach };
  }

  /** @returns {Species[]} all whose seasons have this water */
  #everySpecies() {
    const others = otherSpecies.filter(({ reaches, season }) => {
      const reach = season.reachWithId(reaches[this.reachId]);
      const isCountedHere = this.kind !== "passage" || !reach || reach.method === "passage";
      return reaches[this.reachId] && !season.absent && isCountedHere;
    });
    const inSeason = others.filter((other) => isInSeason(other, this.place.date));
    const names = [this.setup.species, ...inSeason.map(({ species }) => species)].map((name) => name.toLowerCase());
    /** @type {(species: string, seasonName: string) => string} */
    const labelOf = (species, seasonName) => (names.filter((name) => name === species.toLowerCase()).length > 1 ? seasonName : capital(species));

    const label = labelOf(this.setup.species, this.setup.name);
    /** @type {Species[]} */
    const every = [{ id: this.season.id, label, part: this.#partIn(this.season, this.place.reach, label) }];
    for (const other of others) {
      const [reach, its] = [other.season.reachWithId(other.reaches[this.reachId])?.name, labelOf(other.species, other.name)];
      every.push({ id: other.season.id, label: its, part: reach && this.#partIn(other.season, reach, its), other });
    }
    return every;
  }

  #everyPart() {
    return this.#everySpecies().map(({ part }) => part).filter(Boolean);
  }

  /**
   * @param {any} season
   * @param {string} reach
   * @param {string} label
   */
  #partIn(season, reach, label) {
    if (!this.#parts.has(season.id)) {
      /** @type {any} */
      const part = Object.assign(new Sheet(season, this.name, { ...this.place, reach }, this.preferences), { whole: this, label });
      // A change to one species alone, such as a tap, is told on the whole sheet under that species' name.
      part.addEventListener("said", () => {
        const [verb, ...rest] = part.said.text.split(": ");
        if (!part.said.isJoint) this.say({ ...part.said, text: `${verb}: ${this.#labelled(part, rest.join(": "))}` });
      });
      this.#parts.set(season.id, part);
    }
    return this.#parts.get(season.id);
  }

  /**
   * @param {any} part
   * @param {string} text
   */
  #labelled(part, text) {
    return this.species.length > 1 ? `${part.label} ${text.replace(/^.(?=[a-z])/, (first) => first.toLowerCase())}` : text;
  }
}
