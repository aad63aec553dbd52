// What stays the same from fish to fish, and so is filled in from the sheet's last fish that had it.

import { isBlank } from "./words.js";

/** @import { OpenSheet, Values } from "./sheet_types.js" */

const OF_A_SAMPLE = ["otolith_taken", "dna_taken"];

/** @type {(sheet: OpenSheet, wanted: (values: Values) => unknown) => Values} */
const lastWith = (sheet, wanted) => sheet.rows().reverse().find(({ values }) => wanted(values))?.values ?? {};

/**
 * The tissues that were taken from the last sampled fish, or blanks for a fish that is not sampled.
 * @type {(sheet: OpenSheet, isSampled: boolean) => Values}
 */
export function repeatedTissues(sheet, isSampled) {
  const last = isSampled ? lastWith(sheet, ({ sample }) => sample) : {};
  return Object.fromEntries(OF_A_SAMPLE.filter((name) => sheet.uses(name)).map((name) => [name, last[name] ?? ""]));
}

/**
 * The last value of each of the program's own fields that it has set to repeat.
 * @type {(sheet: OpenSheet) => Values}
 */
export function repeatedOwnFields(sheet) {
  const names = sheet.columns().filter(({ repeats }) => repeats).map(({ name }) => name);
  return Object.fromEntries(names.map((name) => [name, lastWith(sheet, (values) => !isBlank(values[name]))[name] ?? ""]));
}

/**
 * Whether the last tagged fish of the sheet had a sample too.
 * @type {(sheet: OpenSheet) => boolean}
 */
export const samplesTaggedFish = (sheet) => Boolean(lastWith(sheet, ({ tag, second_tag, fate }) => (tag || second_tag) && fate !== "recaptured").sample);
