// From text copied out of a spreadsheet to rows of cells, and the column that each heading is listed for.
// Nothing is guessed from a heading's words: a person says what any other column is.
//
// A column is named by its target and perhaps a word more: "sex", "fork_length_mm cm", "mark yes=none", or for
// a count of one sex "male unmarked". "any marked" counts the sex that the row gives.

import { isAll, lookUp, spellingsOf, squeezed, wordsOf } from "./spellings.js";

const UNIT = /(.)(mm|cm|inches|kg|lbs?)$|( )(in|m|g|pct|grams|pounds)$/;
const UNIT_NAMES = { inches: "in", lbs: "lb", pounds: "lb", grams: "g" };
const FILLERS = ["no", "of", "count", "adult", "adults", "number", "sex", "num", "dead", "carcasses", "fish"];
const PROSE = ["notes", "crew", "", "?"];
const SHORTEST_MM = 150; // no spawner is shorter in millimetres, or longer in centimetres
const LIGHTEST_G = 100; // under this, weights with no unit are kilograms or pounds
const ROWS_SEARCHED = 40;

export const UNDECIDED = "?"; // a person must say what the column is
export const SEXES = ["male", "female", "jack", "unknown"];
export const OF_ONE_FISH = /^(tag|second_tag|sample|head|weight_g|.*_mm)$/;
const WORD_MORE = / (mm|cm|in|m|g|kg|lb|pct|marked|unmarked|counted|all|yes=.*)$/;
export const targetOf = (column) => (column.startsWith("own:") ? column.replace(/ yes=.*/, "") : column.replace(WORD_MORE, ""));
export const isTally = (column) => [...SEXES, "any"].includes(targetOf(column));

function isRunningNumber(texts) {
  const numbers = texts.map((text) => (/^\d+$/.test(text) ? Number(text) : NaN)).sort((a, b) => a - b);
  return numbers.length > 2 && numbers.every((number, at) => number === numbers[0] + at);
}

/** A cell with the separator or a line break in it is in quotes. */
function splitAt(separator, text) {
  const [rows, ends] = [[[]], `${separator}\n`];
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"(?=[${ends}])|([^${ends}]*))([${ends}])`, "g");
  for (const [, quoted, plain, end] of `${text.replace(/\r\n?/g, "\n")}\n`.matchAll(cell)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).replace(/[\u200b\ufeff]/g, "").trim());
    if (end === "\n") rows.push([]);
  }
  return rows.filter((row) => row.some(Boolean));
}

/** Spreadsheets copy with tabs. Text from a CSV file is taken only if its rows are all as wide, or “1,200” could be two cells. */
function splitCells(text) {
  const isTable = (rows) => rows[0]?.length > 1 && /\p{L}/u.test(rows[0].join("")) && rows.every((row) => row.length === rows[0].length);
  const filled = (!text.includes("\t") && [";", ","].map((separator) => splitAt(separator, text)).find(isTable)) || splitAt("\t", text);
  const width = filled.reduce((widest, row) => Math.max(widest, row.length), 0);
  return filled.map((row) => Array.from({ length: width }, (_, at) => row[at] ?? ""));
}

function withoutUnit(heading) {
  const words = wordsOf(heading).join(" ");
  const [, , unit, , spaced] = words.match(UNIT) ?? [];
  return [squeezed(words.replace(UNIT, "$1")), UNIT_NAMES[unit ?? spaced] ?? unit ?? spaced ?? ""];
}

function tallyNamed({ setup, kind }, heading) {
  const { mark_words, values } = spellingsOf(setup);
  const marks = wordsOf(heading).filter((word) => Object.hasOwn(mark_words, word));
  const others = wordsOf(heading).filter((word) => !marks.includes(word) && !FILLERS.includes(word));
  const sex = others.length === 1 ? lookUp(values.sex, others[0]) : marks.length && !others.length && "any";
  if (!sex || kind === "resurveys" || (kind === "tagging" && marks.length)) return "";
  return `${sex} ${!marks.length ? "counted" : mark_words[marks[0]] ? "marked" : "unmarked"}`;
}

/** By the column's name or label, or by a synonym that the importer knows. */
function columnNamed(sheet, heading) {
  const { setup, kind } = sheet;
  const [bare, unit] = withoutUnit(heading);
  const columns = Object.values(setup.columns[kind]);
  const named = (key) => {
    const synonym = lookUp(spellingsOf(setup).file_headings[kind], key) ?? lookUp(setup.headings, key) ?? (key === "chopped" && "disposition");
    if (synonym === "tag_applied" || synonym === "tag_found") return { name: UNDECIDED }; // these belong on another sheet, or in another row
    return columns.find(({ name, label }) => [squeezed(name), squeezed(label), squeezed(label.replace(/\(.*\)/, ""))].includes(key)) ?? columns.find(({ name }) => name === synonym);
  };
  const name = heading && (named(squeezed(heading)) ?? named(bare))?.name;
  if (!name) return tallyNamed(sheet, heading);
  return unit && /(_mm|_g)$/.test(name) ? `${name} ${unit}` : name;
}

/** Whether a column's cells leave no room to think that its listed heading means something else. */
function bearsOut(column, heading, cells, columns) {
  const numbers = cells.filter((cell) => /^\d+([.,]\d+)?$/.test(cell)).map((cell) => Number(cell.replace(",", ".")));
  if (column.endsWith("_mm")) return !numbers.some((length) => length > 0 && length < SHORTEST_MM);
  if (column === "weight_g") return !numbers.some((weight) => weight < LIGHTEST_G);
  if (column === "count") return squeezed(heading) === "count" || !isRunningNumber(cells);
  if (column === "mark") return !(columns.includes("count") && numbers.length > 0); // it may count the marked fish
  // Words such as “kept” and “left” repeat, as labels do not.
  if (["sample", "head"].includes(column)) return new Set(cells).size === cells.length || cells.some((cell) => /\d/.test(cell));
  return true;
}

/** The column that each heading is listed for. One that is not listed is undecided, unless it is empty. */
function columnsUnder(sheet, headings, rows) {
  let columns = headings.map((heading) => columnNamed(sheet, heading));
  // Beside “Unmarked”, “Marked” is a count; by itself it may answer yes or no.
  if (columns.includes("any unmarked")) columns = columns.map((column, at) => (column === "mark" && tallyNamed(sheet, headings[at])) || column);
  return columns.map((column, at) => {
    const cells = rows.map((row) => row[at]).filter(Boolean);
    const isTotalOfTallies = column === "count" && columns.some(isTally) && isAll(spellingsOf(sheet.setup).total, headings[at]);
    if (isTotalOfTallies || (!column && !cells.length)) return "";
    if (column.endsWith(" counted") && !columns.includes(`${targetOf(column)} marked`)) return `${targetOf(column)} unmarked`;
    return column && bearsOut(column, headings[at], cells, columns) ? column.replace(/ (mm|g)$/, "") : UNDECIDED;
  });
}

/** With no headings, the cells follow the grid's columns, lined up on the one that holds sexes. */
function inGridOrder(sheet, rows) {
  const sexOf = (cell) => lookUp(spellingsOf(sheet.setup).values.sex, squeezed(cell));
  const sexAt = rows[0]?.findIndex(sexOf) ?? -1;
  // As on the grid, "m 54" and "f 0" are counts: only a female has her spawning before her count.
  const after = sexAt < 0 ? [] : rows.filter((row) => /^\d/.test(row[sexAt + 1] ?? ""));
  const isCount = after.length > 0 && (rows[0].length === sexAt + 2 || after.some((row) => sexOf(row[sexAt]) !== "female"));
  const names = sheet.columns().map(({ name }) => name).filter((name) => name !== "spawned" || !isCount);
  const shift = sexAt < 0 ? 0 : names.indexOf("sex") - sexAt;
  return (rows[0] ?? []).map((_, at) => {
    const [name, cells] = [names[at + shift], rows.map((row) => row[at]).filter(Boolean)];
    if (!cells.length) return name ?? "";
    return name && (name === "count" || bearsOut(name, "", cells, [])) ? name : UNDECIDED;
  });
}

/** A total's word stands first in its row, where a sex should be, or beside a missing sex. */
function isTotalRow({ setup }, row, columns) {
  const places = row.flatMap((cell, at) => (/^[a-z]/i.test(cell) && isAll(spellingsOf(setup).total, cell) ? at : []));
  const [first, sexAt] = [row.findIndex(Boolean), columns.indexOf("sex")];
  const isLeading = (at) => at === sexAt || (at === first && (!PROSE.includes(columns[at]) || sexAt < 0 || !row[sexAt]));
  return places.some(isLeading) || (places.length > 0 && row[sexAt] === "");
}

/** A last row with no date, reach or sex, whose counts are the sums of those above. */
function endsInItsSums(rows, columns) {
  const [above, last] = [rows.slice(0, -1), rows.at(-1)];
  const places = (test) => columns.flatMap((column, at) => (test(column) ? at : []));
  const [keys, counts] = [places((column) => ["date", "reach", "sex"].includes(column)), places((column) => isTally(column) || ["count", "examined"].includes(column))];
  const numberIn = (row, at) => Number(row[at].replaceAll(",", "")) || 0;
  if (above.length < 2 || keys.some((at) => last[at]) || !counts.some((at) => above.filter((row) => numberIn(row, at)).length > 1)) return false;
  return counts.every((at) => numberIn(last, at) === above.reduce((sum, row) => sum + numberIn(row, at), 0));
}

/** {skipped, headings, rows, columns}: `skipped` counts the title and total rows, and `headings` is empty if there are none. */
export function readCells(sheet, text) {
  const lines = splitCells(text);
  // In a row of fish, a sex would pass for the heading of that sex's count.
  const knownIn = (row) => {
    const named = row.map((cell) => columnNamed(sheet, cell)).filter(Boolean);
    const isHeadings = named.includes("sex") || ((named.length > 1 || row.length === 1) && !row.some((cell) => /^\d/.test(cell)) && named.filter(isTally).length + named.length > 2);
    return isHeadings ? new Set(named).size + (named.includes("sex") ? row.length : 0) : 0; // or “M” and “N” would outscore it
  };
  const scores = lines.slice(0, ROWS_SEARCHED).map(knownIn);
  const startsWithHeadings = lines[0]?.some((cell) => columnNamed(sheet, cell)) && !lines[0].some((cell) => isTally(columnNamed(sheet, cell)) || /^\d/.test(cell));
  const top = scores.some(Boolean) ? scores.indexOf(Math.max(...scores)) : startsWithHeadings ? 0 : -1;
  const headings = lines[top] ?? [];
  let rows = lines.slice(top + 1).filter((row) => `${row}` !== `${headings}`);
  const columnsOfRows = () => (top < 0 ? inGridOrder(sheet, rows) : columnsUnder(sheet, headings, rows));
  const withTotals = columnsOfRows();
  rows = rows.filter((row) => !isTotalRow(sheet, row, withTotals));
  if (endsInItsSums(rows, withTotals)) rows.pop();
  return { skipped: lines.length - rows.length - (top < 0 ? 0 : 1), headings, rows, columns: columnsOfRows() };
}
