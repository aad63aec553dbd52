// Walks and passage counts that are doubted as they are typed. They mirror surveys/checks/stream_counts.py.

import { inOrder } from "./records.js";
import { warning } from "./values.js";
import { isBlank, number } from "./words.js";

/** @typedef {import("./sheet_types.js").SeasonOnDevice} Season */
/** @typedef {import("./sheet_types.js").OpenSheet} OpenSheet */
/** @typedef {import("./sheet_types.js").Row} Row */
/** @typedef {import("./sheet_types.js").Values} Values */

/** @type {Record<string, string[]>} */
export const COUNTS = { walks: ["live", "dead", "new_redds"], passage: ["upstream", "downstream"] };

/** @type {(values: Values, column: string) => number} */
const shareCounted = (values, column) => (isBlank(values[column]) ? 0 : (values.share_surveyed ?? 1));

/** @type {(values: Values) => boolean} */
const isTimed = ({ start, minutes }) => !isBlank(start) && !isBlank(minutes);

/** @type {(sheet: OpenSheet) => Row[]} */
export const passageAtSite = ({ season, place }) => season.records.all("passage").filter(({ values }) => values.reach === place.reach).sort(inOrder);

/**
 * A count of an hour or less is a sample of its hour. A longer one is a shift.
 * @type {(values?: Values) => boolean}
 */
export const isHourly = (values) => values?.minutes > 0 && values?.minutes <= 60;

/** @type {(values: Values) => number} */
export const netOf = ({ upstream, downstream }) => upstream - (downstream ?? 0);

/**
 * The last count on the sheet, or else at the site, if it was of part of an hour. A fence's half day is no pattern for the next,
 * and neither is a count that was given a start but no minutes.
 * @type {(sheet: OpenSheet) => Values | undefined}
 */
export function lastHourlyCount(sheet) {
  const lastOf = (/** @type {Row[]} */ rows) => rows.filter(({ values }) => values.minutes || !values.start).at(-1);
  const { values } = lastOf(sheet.rows()) ?? lastOf(passageAtSite(sheet)) ?? {};
  return isHourly(values) ? values : undefined;
}

/**
 * One fish of a whole day's count, as a tap makes it.
 * @type {(values: Values) => boolean}
 */
export const isTap = ({ minutes, upstream, downstream }) => minutes === null && upstream + (downstream ?? 0) === 1;

/**
 * The counts above nothing. The taps of one day are one count.
 * @type {(rows: Values[], column: string) => number[]}
 */
function countsIn(rows, column) {
  const counts = new Map();
  for (const values of rows.filter((each) => each[column] > 0)) {
    const key = isTap(values) ? values.date : values;
    counts.set(key, (counts.get(key) ?? 0) + values[column]);
  }
  return [...counts.values()];
}

/** @type {(values: Values, sameDay: Values[]) => Generator<ReturnType<typeof warning>>} */
function* ofAWalk(values, sameDay) {
  const isAgain = (/** @type {string} */ column) =>
    shareCounted(values, column) > 0 && [values, ...sameDay].reduce((sum, each) => sum + shareCounted(each, column), 0) > 1 + 1e-9;
  if (COUNTS.walks.some(isAgain)) yield warning("walk_repeated", "This reach already has a walk on this day. If each covered a part, give each its share.");
  for (const column of ["share_surveyed", "observer_efficiency"]) {
    if (values[column] === 0 && COUNTS.walks.some((name) => values[name] > 0)) {
      yield warning("walk_saw_nothing", `With its ${column.replace("_", " ")} at 0, this walk is taken as not counted.`);
    }
  }
}

/** @type {(values: Values, sameDay: Values[], mostAlike: number) => Generator<ReturnType<typeof warning>>} */
function* ofPassage(values, sameDay, mostAlike) {
  const inSlot = sameDay.filter((other) => (other.start ?? "") === (values.start ?? "") && other.sex === values.sex && (other.adipose ?? "") === (values.adipose ?? ""));
  const isSame = (/** @type {Values} */ other) => (isTimed(values) && isTimed(other)) || (other.upstream === values.upstream && values.upstream > mostAlike);
  if (inSlot.some(isSame)) yield warning("passage_repeated", "There is already such a count on this day. The two will be added.");
}

/**
 * @param {Season} season
 * @param {Row} row
 */
export function* streamCounts({ records, setup }, { id, kind, values }) {
  const limits = setup.limits.streams;
  if (!limits || !(kind in COUNTS) || isTap(values)) return;
  const inReach = records.all(kind).filter((other) => other.id !== id && other.values.reach === values.reach).map((other) => other.values);
  const sameDay = inReach.filter(({ date }) => date === values.date);
  yield* kind === "walks" ? ofAWalk(values, sameDay) : ofPassage(values, sameDay, limits.most_alike);
  for (const column of COUNTS[kind]) {
    const others = countsIn(inReach, column);
    const next = others.reduce((largest, count) => Math.max(largest, count), 0);
    if (others.length >= limits.fewest_others && values[column] >= limits.smallest && values[column] > limits.times * next) {
      yield warning("count_stands_out", `A count of ${number(values[column])} is far above this reach’s next largest, ${number(next)}.`);
    }
  }
}
