// From pasted cells, under the columns that they were given, to the sheet's rows and all that is wrong with them.

import { NO_LABEL, UNNUMBERED, cellReader } from "./cell_readers.js";
import { OF_ONE_FISH, UNDECIDED, isTally, targetOf } from "./pasted_cells.js";
import { Unreadable, decimalMark, isMissing } from "./spellings.js";
import { tagsOn, withSexOfRelease } from "./tags.js";
import { errors } from "./values.js";
import { counted, isBlank } from "./words.js";

/** @typedef {import("./sheet_types.js").OpenSheet} Sheet */
/** @typedef {import("./sheet_types.js").Values} Values */
/** @typedef {{skipped: number, headings: string[], rows: string[][], columns: string[]}} Cells */
/** @typedef {{line: number, values: Values}} PastedRow `line` counts the pasted rows from 1 */

const MOST_VALUES_SHOWN = 6;

/** @type {(cells: Cells, at: number) => string} */
const title = ({ headings }, at) => `Column ${at + 1}${headings[at] ? `, “${headings[at]}”,` : ""}`;

/**
 * A column's values, each with its fish, which shows whether it divides them.
 * @type {(cells: Cells, at: number) => string}
 */
function fishByValue({ columns, rows }, at) {
  const fish = new Map();
  for (const row of rows) {
    const counts = row.filter((cell, place) => cell && (columns[place] === "count" || isTally(columns[place])));
    const inRow = counts.length ? counts.reduce((sum, cell) => sum + (Number(cell.replace(/[, ]/g, "")) || 0), 0) : 1;
    fish.set(row[at], (fish.get(row[at]) ?? 0) + inRow);
  }
  const listed = [...fish].slice(0, MOST_VALUES_SHOWN).map(([text, count]) => `${text ? `“${text}”` : "a blank"} for ${count} fish`);
  return `it has ${listed.join(", ")}${fish.size > MOST_VALUES_SHOWN ? " and more" : ""}`;
}

/** @type {(cells: Cells) => Generator<string>} */
function* columnProblems(cells) {
  const { columns } = cells;
  const names = columns.map((column) => (isTally(column) ? column.replace(/ (all|counted)$/, " unmarked") : targetOf(column)));
  for (const [at, name] of names.entries()) {
    if (name === UNDECIDED) yield `${title(cells, at)} needs an answer: ${fishByValue(cells, at)}. In its list, choose what it is, or Leave out. To take only some of the rows, use the season’s Import page.`;
    else if (name && names.indexOf(name) < at) yield `Two columns are both ${name}.`;
    if (columns[at].endsWith(" counted")) yield `${title(cells, at)} may or may not include the marked fish. Choose which in its list.`;
  }
  const isBySex = columns.some((column) => isTally(column) && targetOf(column) !== "any");
  if ((isBySex && names.includes("sex")) || (columns.some(isTally) && names.includes("count"))) yield "Use either a column for each sex, or columns of sex and count.";
}

/**
 * Each line's values by column, with no entry for a blank.
 * @type {(sheet: Sheet, cells: Cells, problems: string[]) => Values[]}
 */
function readLines(sheet, { columns, headings, rows }, problems) {
  const own = sheet.setup.columns[sheet.kind];
  const described = columns.map((column) => (isTally(column) ? own.count : own[targetOf(column)]));
  const mark = decimalMark(rows.flatMap((row) => row.filter((_, at) => ["integer", "number"].includes(described[at]?.kind))));
  const readers = described.map((column, at) => {
    const unit = isTally(columns[at]) ? "" : columns[at].slice(targetOf(columns[at]).length + 1);
    return column && cellReader(sheet, { column, unit, heading: headings[at] ?? "", texts: rows.map((row) => row[at]), mark });
  });
  return rows.map((row, line) => {
    /** @type {Values} */
    const values = {};
    for (const [at, text] of row.entries()) {
      try {
        const value = readers[at]?.(text);
        if (!isBlank(value)) values[isTally(columns[at]) ? columns[at] : targetOf(columns[at])] = value;
      } catch (error) {
        if (!(error instanceof Unreadable)) throw error;
        const { label, name } = described[at];
        values[name] = text;
        problems.push(`Row ${line + 1}: ${error.cause === "choice" ? `${label} ${error.message}, not “${text}”` : `${label} “${text}” ${error.message}`}.`);
      }
    }
    return values;
  });
}

/**
 * Words such as "none" and "yes" in the columns of labels say something of the fish, and are no labels.
 * @type {(kind: string, values: Values) => Values}
 */
function withoutLabelWords(kind, values) {
  const plain = Object.fromEntries(Object.entries(values).filter(([, value]) => value !== NO_LABEL && value !== UNNUMBERED));
  if (kind === "recoveries" && [values.tag, values.second_tag].includes(UNNUMBERED)) plain.mark ??= "tag";
  if (kind === "tagging" && values.tag === NO_LABEL && !tagsOn(plain).length) plain.fate ??= "released";
  return plain;
}

/**
 * A line with a count for each sex, or of the marked and the unmarked, is a row for each count.
 * @type {(values: Values) => Values[]}
 */
function untallied(values) {
  const shared = Object.fromEntries(Object.entries(values).filter(([name]) => !isTally(name)));
  return Object.keys(values).filter(isTally).flatMap((name) => {
    const [sex, which] = name.split(" ");
    const count = values[name] - (which === "all" ? (values[`${sex} marked`] ?? 0) : 0);
    return count ? { ...shared, count, ...(sex !== "any" && { sex }), ...(which === "marked" && { mark: "tag" }) } : [];
  });
}

/**
 * A blank count is one fish, unless the rows around it leave room to think that it is none.
 * @type {(sheet: Sheet, cells: Cells, lines: Values[], problems: string[]) => string[]}
 */
function blankCounts({ setup }, { columns, rows }, lines, problems) {
  const at = columns.indexOf("count");
  const isUncounted = (/** @type {number} */ line) => !rows[line][at] || isMissing(setup, rows[line][at]);
  const blank = at < 0 ? [] : lines.flatMap((values, line) => ("sex" in values && isUncounted(line) && !Object.keys(values).some((name) => OF_ONE_FISH.test(name)) ? line : []));
  const isHowOneIsWritten = at >= 0 && lines.some((values, line) => isUncounted(line) && Object.keys(values).some((name) => OF_ONE_FISH.test(name)));
  const isInDoubt = lines.some(({ count }) => count === 1 || (!isHowOneIsWritten && (count === 0 || (count > 0 && 2 * blank.length < lines.length))));
  const isLoneDash = (/** @type {string} */ text) => /^[-–—]+$/.test(text) && !rows.some((row) => row.some((cell, place) => place !== at && cell === text));
  for (const line of blank.filter((each) => isInDoubt || isLoneDash(rows[each][at]))) {
    problems.push(`Row ${line + 1}: ${rows[line][at] ? `“${rows[line][at]}”` : "A blank count"} could be no fish or one fish. Write 0 for none, or 1.`);
  }
  return blank.length ? [`A blank count is one fish, in ${counted(blank.length, "row")} from row ${blank[0] + 1}. Type 0 for none.`] : [];
}

/** @type {(sheet: Sheet, values: Values) => string[]} */
function rowProblems(sheet, values) {
  const elsewhere = Object.keys(sheet.place).filter((name) => values[name] !== sheet.place[name]);
  const misplaced = elsewhere.map((name) => `Its ${name} is “${values[name]}”, which is not this sheet’s.`);
  return misplaced.length ? misplaced : errors(sheet.setup, sheet.kind, values).map(({ message }) => message);
}

/**
 * `notes` are what a person should know about how the text was read. With any problem, nothing may be added.
 * @type {(sheet: Sheet, cells: Cells) => {rows: PastedRow[], problems: string[], notes: string[]}}
 */
export function pastedRows(sheet, cells) {
  const { columns, headings, skipped } = cells;
  const problems = [...columnProblems(cells)];
  const lines = readLines(sheet, cells, problems);
  const uncounted = blankCounts(sheet, cells, lines, problems);
  const given = columns.map(targetOf);
  const usual = Object.fromEntries(Object.entries(sheet.usual).filter(([name]) => !given.includes(name) || name === "tags_found"));
  let { set } = sheet.usual; // paper gives a set's number once, on its first fish
  const rows = lines.flatMap((line, at) => {
    set = line.set ?? set;
    const isRuledLine = cells.rows[at].every((cell, place) => !cell || isMissing(sheet.setup, cell) || ["", "set", ...Object.keys(sheet.place)].includes(given[place]));
    const fish = isRuledLine ? [] : columns.some(isTally) ? untallied(line) : [line];
    return fish.map((values) => {
      const texts = { ...usual, ...(values.tag_numbers && { tags_found: "" }), ...withoutLabelWords(sheet.kind, values), set };
      return { line: at + 1, values: withSexOfRelease(sheet.season.records, sheet.read(texts)) };
    });
  });
  if (!problems.length) problems.push(...new Set(rows.flatMap(({ line, values }) => rowProblems(sheet, values).map((problem) => `Row ${line}: ${problem}`))));
  const empty = lines.length - new Set(rows.map(({ line }) => line)).size;
  const unnumbered = rows.filter(({ values }) => values.fate === "tagged" && !tagsOn(values).length).length;
  const notes = [
    lines.length > 0 && !headings.length && "There are no headings, so check what each column is.",
    skipped > 0 && `Left out: ${counted(skipped, "row")} of titles or totals.`,
    empty > 0 && `Left out: ${counted(empty, "row")} with no fish.`,
    ...columns.map((column, at) => !column && cells.rows.some((row) => row[at]) && `${title(cells, at)} is left out.`),
    unnumbered > 0 && `Counted as tagged, though with no number: ${counted(unnumbered, "row")}. For a fish that was let go, write none as its tag.`,
    ...uncounted,
  ];
  return { rows, problems, notes: notes.filter((note) => note !== false) };
}
