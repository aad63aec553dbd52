// From one pasted column's texts to values, by the spellings that the server lists.

import { Unreadable, answerOf, decimalMark, isAll, isMissing, lookUp, namesDay, parseNumber, restoreLabel, spellingsOf, splitUnit, squeezed, wordsOf } from "./spellings.js";
import { isRelease, listedTags, tagsOn } from "./tags.js";
import { UNREADABLE, choiceFor } from "./values.js";

/** @typedef {import("./sheet_types.js").OpenSheet} Sheet */
/** @typedef {import("./sheet_types.js").Column} Column */
/** @typedef {{column: Column, unit: string, heading: string, texts: string[], mark: string}} Pasted */
/** @typedef {(sheet: Sheet, pasted: Pasted) => (text: string) => unknown} Reader */

/** What a label's reader gives for a word that says that the fish has none, or has one but not which. */
export const NO_LABEL = Symbol("no label"), UNNUMBERED = Symbol("unnumbered");

const LABELS = ["tag", "second_tag", "sample", "head"];
const NOT_MEASURED = /^-(1|9{1,4})$/; // as databases write it

/**
 * What a column of yes and no can say: for each choice that yes may stand for, the one that no then does.
 * @type {(column: Column) => Record<string, string>}
 */
export function answerPairs({ name, choices }) {
  /** @type {Record<string, Record<string, string>>} */
  const pairs = {
    mark: { tag: "none", none: "tag", secondary: "" },
    adipose: { clipped: "present", present: "clipped" },
    spawned: { 100: "0", 0: "100" },
    fate: { recaptured: "", tagged: "released", released: "tagged" },
  };
  const [one, other] = choices.map(String);
  return pairs[name] ?? (choices.length === 2 ? { [one]: other, [other]: one } : {});
}

/** @type {(setup: Sheet["setup"], column: Column, yes: string) => (text: string) => unknown} */
const yesOrNo = (setup, column, yes) => (text) => {
  if (!answerOf(setup, text)) throw new Unreadable("is neither yes nor no");
  const meant = answerOf(setup, text) === "yes" ? yes : answerPairs(column)[yes];
  return column.choices.find((choice) => String(choice) === meant) ?? null;
};

/** @type {Reader} */
function choices({ setup }, { column, unit, heading, texts }) {
  const spellings = spellingsOf(setup);
  if (unit) return yesOrNo(setup, column, unit.replace("yes=", ""));
  const own = Object.fromEntries(column.choices.map((choice) => [squeezed(String(choice)), String(choice)]));
  const table = { ...spellings.values[column.name], ...own };
  if (column.name === "adipose" && squeezed(heading).includes("clip")) {
    Object.assign(table, spellings.clip_answers);
    // What is present could be the fin or the clip, unless "clipped" is the other answer.
    if (!texts.map(squeezed).includes("clipped")) for (const key of ["present", "absent"]) delete table[key];
  }
  if (column.name === "disposition" && squeezed(heading) === "chopped") {
    for (const [word, answer] of Object.entries(spellings.clip_answers)) table[word] = answer === "clipped" ? "chopped" : "left";
  }

  // Under someone else's heading, the grid's "a" for a partial clip could as well mean absent.
  const byKey = (/** @type {string} */ key) => {
    const starting = column.choices.filter((choice) => String(choice)[0] === key);
    return heading ? starting.length === 1 && starting[0] : choiceFor(column.choices, key);
  };

  return (text) => {
    let key = squeezed(text);
    if (column.kind === "integer" && /^[\d.,]+ ?%?$/.test(text)) {
      const number = parseNumber(splitUnit(text)[0], ".");
      key = String(column.name === "spawned" && number <= 1 && !text.includes("%") ? 100 * number : number); // a spreadsheet holds 50% as 0.5
    }
    if (spellings.not_observed.includes(key) && !column.required && column.default === null) return null;
    const meant = lookUp(table, key) ?? (/^[a-z]$/.test(key) ? byKey(key) : !lookUp(own, key) && choiceFor(column.choices, text));
    const choice = column.choices.find((each) => String(each) === String(meant));
    if (choice === undefined || (text.includes("%") && key === "1") || /^[-<>]|\?/.test(text)) throw new Unreadable(`is one of ${column.choices.join(", ")}`, { cause: "choice" });
    return choice;
  };
}

/** @type {Reader} */
function numbers({ setup }, { column, unit, mark }) {
  const { mm_per_unit, grams_per_unit } = spellingsOf(setup);
  const factors = column.name.endsWith("_mm") ? mm_per_unit : column.name === "weight_g" ? grams_per_unit : {};
  return (text) => {
    if (NOT_MEASURED.test(text) && Object.keys(factors).length) return null;
    const [digits, ownUnit] = splitUnit(text);
    const factor = ownUnit || unit ? lookUp(factors, ownUnit || unit) : 1;
    if (!factor) throw new Unreadable(`cannot be in ${ownUnit || unit}`);
    const number = parseNumber(digits, mark, column.name !== "weight_g" || factor === 1);
    return Math.round(number * factor * 1e6) / 1e6;
  };
}

/**
 * Crews write 101 where the tag reads 0101. Gives the season's spelling if just one tag is like it.
 * @type {(applied: Set<string>) => (label: string) => string}
 */
function tagFinder(applied) {
  const keyOf = (/** @type {string} */ label) => (label.toLowerCase().match(/\d+|\p{L}+/gu) ?? []).map((part) => part.replace(/^0+/, "")).join(" ");
  const byKey = new Map();
  for (const tag of applied) byKey.set(keyOf(tag), byKey.has(keyOf(tag)) ? undefined : tag);
  return (label) => (applied.has(label) ? label : (byKey.get(keyOf(label)) ?? label));
}

/** @type {Reader} */
function labels({ setup, season, kind }, { column, texts, mark }) {
  const { no_tag, unnumbered } = spellingsOf(setup);
  const isSeenTag = kind === "recoveries" && column.name.endsWith("tag");
  const applied = new Set(isSeenTag ? season.records.numbered("tagging", "tag").filter(isRelease).flatMap(({ values }) => tagsOn(values)) : []);
  const [respell, areNumbered] = [tagFinder(applied), [...applied].every((tag) => /\d/.test(tag))];
  const hasDecimals = texts.some((text) => /^\d+\.\d?[1-9]$/.test(text)); // among 1.5 and 2.1, a 2.0 is meant as written
  const keys = texts.map(squeezed).filter(Boolean);
  const isRepeated = (/** @type {string} */ key) => keys.indexOf(key) !== keys.lastIndexOf(key);
  // Two fish may be numbered 0 and 1, and a lone X among lettered labels may be one.
  const onlyAnswers = keys.every((key) => answerOf(setup, key)) && keys.some((key) => /\D/.test(key) || isRepeated(key));
  const othersHaveDigits = keys.every((key) => /\d/.test(key) || no_tag.includes(key) || unnumbered.includes(key));
  const isWord = (/** @type {string} */ key) => key.length > 1 || isRepeated(key) || (key !== "0" && othersHaveDigits);
  return (text) => {
    if (text.startsWith("'")) return text.slice(1);
    const label = hasDecimals ? text : restoreLabel(text, mark);
    const key = squeezed(label);
    if (!LABELS.includes(column.name)) return label;
    if (onlyAnswers) return answerOf(setup, key) === "yes" ? UNNUMBERED : NO_LABEL;
    if (applied.has(label)) return label;
    if (no_tag.includes(key) && (isSeenTag || isWord(key))) return NO_LABEL;
    if (unnumbered.includes(key) && isWord(key)) return UNNUMBERED;
    if (isSeenTag && areNumbered && !/\d/.test(label)) throw new Unreadable("is no tag number; write none for no tag, or ? for one that could not be read");
    return respell(label);
  };
}

/** @type {(names: string[], text: string) => string} */
function nameAmong(names, text) {
  const loose = (/** @type {string} */ name) => restoreLabel(name).toLowerCase().replaceAll(" ", "").replace(/^(reach)?0*(?=.)/, "");
  const alike = names.filter((name) => loose(name) === loose(text));
  return names.includes(text) || alike.length !== 1 ? text : alike[0];
}

/** @type {Reader} */
function readerOf(sheet, pasted) {
  const [{ setup, place }, { name, kind }] = [sheet, pasted.column];
  if (pasted.column.choices.length) return choices(sheet, pasted);
  if (kind === "integer" || kind === "number") return numbers(sheet, pasted);
  if (LABELS.includes(name) || name === "set") return labels(sheet, pasted);
  if (name === "date") return (text) => (namesDay(text, place.date) ? place.date : text);
  if (name === "reach") return (text) => nameAmong(setup.reaches.map((reach) => reach.name), text);
  if (name === "crew") return (text) => (text.toLowerCase() === place.crew.toLowerCase() ? place.crew : text);
  if (name === "tagged_in") return (text) => nameAmong(setup.areas, text);
  if (name === "tag_numbers") return (text) => listedTags(text).filter((tag) => !spellingsOf(setup).no_tag.includes(squeezed(tag))).join(";");
  if (name === "scars") return (text) => wordsOf(text).filter((word) => !["and", "mark", "marks", "none"].includes(word)).join(";");
  return (text) => text.replace(/^'(?=[=+\-@])/, "");
}

/**
 * Reads one cell: a blank is null. It throws Unreadable. `mark` is the decimal mark that the other columns show.
 * @type {Reader}
 */
export function cellReader(sheet, pasted) {
  const { name, kind } = pasted.column;
  const isNumeric = kind === "integer" || kind === "number";
  const read = readerOf(sheet, { ...pasted, mark: (isNumeric && decimalMark(pasted.texts)) || pasted.mark });
  const doubts = pasted.texts.filter((text) => text === UNREADABLE).length;
  const isUnreadableTag = name.endsWith("tag") && (pasted.texts.includes("") || 2 * doubts <= pasted.texts.length || doubts === 1); // or else the list's blank
  return (text) => {
    if (name !== "notes" && isAll(spellingsOf(sheet.setup).error_cell, text)) throw new Unreadable("is a spreadsheet’s error, where a value should be");
    if (isUnreadableTag && text === UNREADABLE) return UNNUMBERED;
    if (isMissing(sheet.setup, text)) return name === "sex" ? "unknown" : null;
    return text ? read(text) : null;
  };
}
