// The ranges, ticks and words of a chart's axes. The types mirror estimates/reports/document.py.

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {"line" | "points" | "bars" | "stacked" | "band"} style
 * @property {(string | number)[]} x
 * @property {(number | null)[]} y
 * @property {(number | null)[]} [lower]
 * @property {(number | null)[]} [upper]
 * @property {"strong" | "faint" | "goal"} [tone]
 *
 * @typedef {object} Panel
 * @property {string} x_label
 * @property {string} y_label
 * @property {"date" | "number" | "year" | "category"} x_kind
 * @property {Series[]} series
 * @property {string} [title]
 *
 * @typedef {[number, number]} Range
 */

const DAY_MS = 86_400_000;
const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
const DAYS_BETWEEN_TICKS = [1, 2, 7, 14, 28, 56, 112, 364];

/** @param {Panel} panel */
export function categories(panel) {
  return [...new Set(panel.series.flatMap((series) => series.x))];
}

/** Return where each point of a series lies: its day, year or number, or the index of its category.
 * @param {Panel} panel @param {Series} series */
export function positions(panel, series) {
  if (panel.x_kind === "date") return series.x.map((day) => Date.parse(String(day)) / DAY_MS);
  if (panel.x_kind !== "category") return series.x.map(Number);
  const names = categories(panel);
  return series.x.map((name) => names.indexOf(name));
}

/** Return the room that one day, year, category or class has. @param {Panel} panel */
export function slotWidth(panel) {
  const numbers = categories(panel).map(Number).sort((one, other) => one - other);
  if (panel.x_kind !== "number" || numbers.length < 2) return 1;
  return Math.min(...numbers.slice(1).map((number, at) => number - numbers[at]));
}

/** @param {Series} series */
export function isBars(series) {
  return series.style === "bars" || series.style === "stacked";
}

/** Return the range across. Panels of one quantity share it, so that their days line up.
 * @param {Panel} panel @param {Panel[]} panels @returns {Range} */
export function placeRange(panel, panels) {
  if (panel.x_kind === "category") return [-0.5, Math.max(categories(panel).length, 1) - 0.5];
  const alike = panels.filter((other) => other.x_kind === panel.x_kind && other.x_label === panel.x_label);
  const places = alike.flatMap((other) => other.series.flatMap((series) => positions(other, series)));
  if (!places.length) return [0, 1];
  const [first, last] = [Math.min(...places), Math.max(...places)];
  const spare = Math.max(0.01 * (last - first), 0.6 * slotWidth(panel));
  return [first - spare, last + spare];
}

/** Return the range of a panel's values, with its stacks and limits. @param {Panel} panel @returns {Range} */
export function valueRange(panel) {
  /** @type {Map<string | number, number>} */
  const stacks = new Map();
  const values = [];
  for (const series of panel.series) {
    values.push(...series.y, ...(series.lower ?? []), ...(series.upper ?? []));
    if (series.style !== "stacked") continue;
    series.x.forEach((x, at) => stacks.set(x, (stacks.get(x) ?? 0) + (series.y[at] ?? 0)));
  }
  const known = [...values, ...stacks.values()].filter((value) => value !== null);
  if (!known.length) return [0, 1];
  const [low, high] = [Math.min(...known), Math.max(...known)];
  // Bars are read by their length. Other marks leave zero out only when they are all far from it.
  const fromZero = panel.series.some(isBars) || low < 0.6 * high || low === high;
  const spare = 0.04 * (high - low);
  if (fromZero && low >= 0) return [0, 1.04 * high || 1];
  return [low - spare, high + spare || 1];
}

/** Return about `count` round numbers within a range. @param {Range} range @param {number} count */
export function roundNumbers([low, high], count, leastStep = 0) {
  const rough = Math.max((high - low) / Math.max(count, 1), leastStep);
  const power = 10 ** Math.floor(Math.log10(rough));
  return multiples([low, high], power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10));
}

/** @param {Range} range @param {number} step */
function multiples([low, high], step) {
  const found = [];
  for (let times = Math.ceil(low / step); times * step <= high; times += 1) found.push(times * step);
  return found;
}

/** Return the places to label on an axis of days, years or numbers.
 * @param {Panel} panel @param {Range} range @param {number} count */
export function placeTicks(panel, range, count) {
  if (panel.x_kind !== "date") return roundNumbers(range, count, panel.x_kind === "year" ? 1 : 0);
  const rough = (range[1] - range[0]) / count;
  return multiples(range, DAYS_BETWEEN_TICKS.find((days) => days >= rough) ?? Math.ceil(rough));
}

/** @param {Panel} panel @param {number} place */
export function placeWords(panel, place) {
  if (panel.x_kind === "category") return String(categories(panel)[place]);
  if (panel.x_kind === "year") return String(place);
  if (panel.x_kind === "number") return valueWords(place);
  const day = new Date(place * DAY_MS);
  return `${day.getUTCDate()} ${MONTHS[day.getUTCMonth()]}`;
}

/** @param {number} value */
export function valueWords(value) {
  const maximumFractionDigits = Math.abs(value) >= 100 ? 0 : 2;
  return (value + 0).toLocaleString("en", { maximumFractionDigits }).replace("-", "−");
}
