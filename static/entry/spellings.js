// The importer's tables of spellings, and its ways of writing words, numbers and dates (surveys/format/reading).
// tests/surveys/format/reading/cell_cases.py holds the two together.

/** @typedef {import("./sheet_types.js").Setup} Setup */

const UNIT = /\s*(mm|cm|in|m|kg|g|lb|%|min)s?\.?$/i;
const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i;
const EITHER = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = { ",": /^[+-]?\d{1,3}(,\d{3})+(\.\d+)?$/, ".": /^[+-]?\d{1,3}(\.\d{3})+(,\d+)?$/ };
const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
const SERIAL_EPOCH = Date.UTC(1899, 11, 30);
const DAY_MS = 86400000;

/**
 * Until a device that was set up by 0.1.0 next has a signal.
 * @type {import("./sheet_types.js").Spellings}
 */
const NONE = {
  file_headings: {}, values: {}, clip_answers: {}, not_observed: [], no_tag: [], unnumbered: [], mark_words: {},
  total: "totals?", error_cell: "#.*!", mm_per_unit: { mm: 1, cm: 10 }, grams_per_unit: { g: 1 },
};

/** Its message is the end of a sentence about a cell. */
export class Unreadable extends Error {}

/** @type {(setup: Setup) => import("./sheet_types.js").Spellings} */
export const spellingsOf = (setup) => setup.spellings ?? NONE;

/**
 * A cell may say "constructor", which every object has.
 * @type {<T>(table: Record<string, T> | undefined, key: string) => T | undefined}
 */
export const lookUp = (table, key) => (table && Object.hasOwn(table, key) ? table[key] : undefined);

/**
 * "AdFinClip " and "ad_fin_clip" both give "ad", "fin" and "clip".
 * @type {(text: string) => string[]}
 */
export const wordsOf = (text) => text.normalize("NFKC").replaceAll("#", " no ").replace(/([a-z])(?=[A-Z])/g, "$1 ").toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** @type {(text: string) => string} */
export const squeezed = (text) => wordsOf(text).join("");

/** @type {(setup: Setup, text: string) => boolean} */
export const isMissing = ({ missing }, text) => text.toLowerCase() !== "none" && missing.includes(text.toLowerCase());

/**
 * "yes" or "no", if the text is one of their spellings. A device that was set up by 0.2.0 has them under another name.
 * @type {(setup: Setup, text: string) => string | undefined}
 */
export const answerOf = (setup, text) => lookUp(spellingsOf(setup).yes_or_no ?? spellingsOf(setup).values.otolith_taken, squeezed(text));

/** @type {(pattern: string, text: string) => boolean} */
export const isAll = (pattern, text) => new RegExp(`^(?:${pattern})$`, "i").test(text);

/** @type {(text: string) => string} */
const unspaced = (text) => text.normalize("NFKC").replace(/(\d)[ '’](?=\d{3}(\D|$))/g, "$1");

/** @type {(text: string) => [digits: string, unit: string]} */
export function splitUnit(text) {
  const whole = text.normalize("NFKC").replace("−", "-");
  return [unspaced(whole.replace(UNIT, "")), whole.match(UNIT)?.[1].toLowerCase() ?? ""];
}

/** @type {(digits: string, mark: string) => number | undefined} */
function reading(digits, mark) {
  const separator = mark === "." ? "," : ".";
  if (digits.includes(separator) && !GROUPED[separator].test(digits)) return undefined;
  const text = digits.replaceAll(separator, "").replace(",", ".");
  return PLAIN.test(text) ? Number(text) : undefined;
}

/**
 * The decimal mark, if the texts show one beyond doubt.
 * @type {(texts: string[]) => string}
 */
export function decimalMark(texts) {
  const telling = texts.map((text) => splitUnit(text)[0]).filter((digits) => /[.,]/.test(digits) && !EITHER.test(digits));
  const marks = [".", ","].filter((mark) => telling.some((digits) => reading(digits, mark) !== undefined));
  return marks.length === 1 ? marks[0] : "";
}

/**
 * With no decimal mark known, 1,234 and 1.234 are thousands where only `whole` numbers make sense.
 * @type {(digits: string, mark: string, whole?: boolean) => number}
 */
export function parseNumber(digits, mark, whole = true) {
  if (EITHER.test(digits) && !mark && !whole) throw new Unreadable("could have a decimal mark or a thousands separator");
  const number = !EITHER.test(digits) ? (reading(digits, ".") ?? reading(digits, ",")) : mark ? reading(digits, mark) : Number(digits.replace(/[.,]/, ""));
  if (number === undefined) throw new Unreadable("is not a number");
  return number;
}

/**
 * Undoes what a spreadsheet does to a number that is a name: 10064.0, 10,064 or 1.0064E+04.
 * @type {(text: string, mark?: string) => string}
 */
export function restoreLabel(text, mark = ".") {
  const digits = unspaced(text);
  const [, first, rest, power] = digits.match(/^(\d)[.,](\d+)e\+?(\d{1,2})$/i) ?? [];
  if (first && rest.length < Number(power)) throw new Unreadable("has lost digits in a spreadsheet; format the column as text and type it again");
  if (first) return first + rest.slice(0, Number(power));
  if ((mark === "." ? /^[1-9]\d{0,2}(,\d{3})+$/ : /^[1-9]\d{0,2}([.,]\d{3})+$/).test(digits)) return digits.replace(/[.,]/g, "");
  return digits.match(/^(\d+)([.,]0{1,2})?$/)?.[1] ?? text;
}

/**
 * Whether the text can be read as that date. The sheet settles which of day and month comes first.
 * @type {(text: string, date: string) => boolean}
 */
export function namesDay(text, date) {
  const [year, month, day] = date.split("-").map(Number);
  const bare = text.normalize("NFKC").replace(/[ T]+\d{1,2}:\d\d.*$/, "").toLowerCase().replace(/^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/, "");
  if (/^[1-7]\d{4}([.,]\d+)?$/.test(bare)) return SERIAL_EPOCH + parseInt(bare) * DAY_MS === Date.parse(date);
  const numbers = (bare.replace(/^(\d{4})(\d\d)(\d\d)(\.0)?$/, "$1-$2-$3").match(/\d+/g) ?? []).map(Number).join();
  const names = bare.match(/[a-z]{3,}/g) ?? [];
  if (names.length && names.map((name) => name.slice(0, 3)).join() !== MONTHS[month - 1]) return false;
  const orders = names.length ? [[day]] : [[day, month], [month, day]];
  const yearsFirst = year % 100 > 31 ? [year, year % 100] : [year];
  const spellings = [
    ...orders.flatMap((order) => [order, [...order, year], [...order, year % 100]]),
    ...yearsFirst.map((first) => (names.length ? [first, day] : [first, month, day])),
  ];
  return spellings.some((parts) => parts.join() === numbers);
}
