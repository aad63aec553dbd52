// Passage counts whose start and minutes would have the estimate read them otherwise than the crew meant.
// The rules mirror estimates/analysis/methods/counts/sites.py.

import { isHourly, isTap, netOf } from "./stream_checks.js";
import { warning } from "./values.js";
import { number, today } from "./words.js";

/** @import { Row, SeasonOnDevice, Values } from "./sheet_types.js" */

const MINUTES_A_DAY = 1440;
const CLOCKS_DIFFER_MINUTES = 10;
const FEWEST_TAPS = 3;

/** @type {(start: string) => number} */
const minuteOf = (start) => Number(start.slice(0, 2)) * 60 + Number(start.slice(3, 5));

/** @type {(values: Values) => boolean} */
const isPartOfDay = ({ minutes }) => minutes > 0 && minutes < MINUTES_A_DAY;

/**
 * Whether a day has timed counts, and none of them is a shift.
 * @type {(day: Values[]) => boolean}
 */
export const areAllHourly = (day) => day.some(isHourly) && day.filter(isPartOfDay).every(isHourly);

/**
 * Rows of one start and length, such as one for each sex, are one count.
 * @type {(one: Values, other: Values) => boolean}
 */
function overlap(one, other) {
  if (!other.start || !isPartOfDay(other) || (one.start === other.start && one.minutes === other.minutes)) return false;
  const [from, otherFrom] = [minuteOf(one.start), minuteOf(other.start)];
  return from < otherFrom + other.minutes && otherFrom < from + one.minutes;
}

/** @type {(values: Values) => boolean} */
function startsLaterThanNow({ date, start }) {
  const now = new Date();
  return date === today() && minuteOf(start) > now.getHours() * 60 + now.getMinutes() + CLOCKS_DIFFER_MINUTES;
}

/** @type {(rows: Values[]) => number} */
const netIn = (rows) => rows.reduce((sum, values) => sum + netOf(values), 0);

/**
 * Whether a day's rows with no minutes are read as its total, in place of its shifts, and not as the rest of the day.
 * @type {(untimed: Values[], shifts: Values[]) => boolean}
 */
function areTheDaysTotal(untimed, shifts) {
  if (untimed.some(({ minutes }) => minutes === MINUTES_A_DAY)) return true;
  const areTapped = untimed.filter(isTap).length >= FEWEST_TAPS || untimed.every((values) => values.start || Math.abs(netOf(values)) <= 1);
  return !areTapped && netIn(untimed) >= netIn(shifts);
}

/** @type {(values: Values, sameDay: Values[]) => Generator<ReturnType<typeof warning>>} */
function* againstTheDay(values, sameDay) {
  const day = [values, ...sameDay];
  const [timed, untimed] = [day.filter(isPartOfDay), day.filter((each) => !isPartOfDay(each))];
  if (!timed.length || !untimed.length) return;
  if (areAllHourly(day)) {
    yield warning("timed_and_whole_day", "A count with no minutes is the whole day’s, and puts the day’s timed counts out of the estimate.");
  } else if (areTheDaysTotal(untimed, timed.filter((each) => !isHourly(each)))) {
    const fish = number(netIn(untimed));
    yield warning("timed_and_whole_day", `The ${fish} fish with no minutes will replace the day’s shifts. To add them, give a start and minutes.`);
  }
}

/**
 * @param {SeasonOnDevice} season
 * @param {Row} row
 */
export function* passageTimes({ records }, { id, kind, values }) {
  if (kind !== "passage") return;
  const { start, minutes } = values;
  if (start && minutes === null) yield warning("count_without_minutes", "This count has a start but no minutes. How long did it last?");
  if (start && startsLaterThanNow(values)) yield warning("start_in_future", `${start} is still to come. Check the start, and the sheet’s date.`);
  if (!start && isPartOfDay(values)) yield warning("count_without_start", "This timed count has no start. After midnight, open the next day’s sheet.");
  const sameDay = records.onDay(kind, values).filter((other) => other.id !== id).map((other) => other.values);
  const overlapping = start && isPartOfDay(values) && sameDay.find((other) => overlap(values, other));
  if (overlapping) yield warning("counts_overlap", `This overlaps the count of ${overlapping.minutes} minutes from ${overlapping.start}. Were any fish counted twice?`);
  if (!start || minutes !== null) yield* againstTheDay(values, sameDay);
}
