// What was done lately on a season's sheets, kept on the device so that Undo and Redo outlast a reload.

import { newId } from "./outbox.js";
import { page } from "./server.js";
import { result, startingWith } from "./storage.js";

/** @import { Change, Step } from "./sync_types" */
/** @typedef {{keep: Step[], drop: Step[]}} Revision */

const MOST_STEPS = 500;
const KEPT_MS = 24 * 3600 * 1000;

let latestAt = 0; // in any season, since a sheet of several species undoes their steps in one order

/**
 * The changes that carry a step out again, or that take it back.
 * @param {Step} step
 * @returns {Change[]}
 */
export function changesToTurn({ changes, undone }) {
  const whole = changes.map((change) => ({ ...change, before: change.before ?? { ...change.after, deleted: true } }));
  return undone ? whole : whole.map(({ before, after, ...record }) => ({ ...record, before: after, after: before })).reverse();
}

export class Steps {
  /**
   * @param {string | number} season
   * @param {Step[]} steps
   */
  constructor(season, steps = []) {
    this.season = season;
    this.steps = steps.sort((a, b) => a.at - b.at);
    latestAt = Math.max(latestAt, this.steps.at(-1)?.at ?? 0);
  }

  /**
   * @param {IDBObjectStore} device
   * @param {string | number} season
   */
  static async read(device, season) {
    return new Steps(season, await result(device.getAll(startingWith("step", page.owner, season))));
  }

  /**
   * The step that Undo would take back on a sheet; or, of the undone, the one that Redo would carry out.
   * @param {string} sheet
   * @param {boolean} undone
   */
  last(sheet, undone) {
    return this.steps.filter((step) => step.undone === undone && step.sheets.includes(sheet) && !isOld(step)).at(-1);
  }

  /**
   * @param {Pick<Step, "text" | "sheets" | "changes" | "moved" | "together">} done
   * @returns {Revision}
   */
  adding(done) {
    /** @type {(step: Step, at: number) => boolean} */
    const isPast = (step, at) => isOld(step) || at <= this.steps.length - MOST_STEPS || (step.undone && step.sheets.some((sheet) => done.sheets.includes(sheet)));
    return { keep: [{ ...done, id: newId(), at: this.#now(), undone: false }], drop: this.steps.filter(isPast) };
  }

  /**
   * @param {Step} step
   * @returns {Revision}
   */
  turning(step) {
    return { keep: [{ ...step, at: this.#now(), undone: !step.undone }], drop: [step] };
  }

  /**
   * @param {IDBObjectStore} device
   * @param {Revision} revision
   */
  store(device, { keep, drop }) {
    for (const { id } of drop) device.delete(this.#key(id));
    for (const step of keep) device.put(step, this.#key(step.id));
  }

  /** @param {Revision} revision once it is stored */
  take({ keep, drop }) {
    this.steps = [...this.steps.filter((step) => !drop.includes(step)), ...keep];
  }

  /** @param {string} id */
  #key(id) {
    return ["step", String(page.owner), this.season, id];
  }

  #now() {
    latestAt = Math.max(Date.now(), latestAt + 1);
    return latestAt;
  }
}

/** @param {Step} step */
const isOld = (step) => Date.now() - step.at > KEPT_MS;
