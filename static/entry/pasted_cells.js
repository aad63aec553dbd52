// From text copied out of a spreadsheet to rows of cells, and a guess at what each column holds.

const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n])|([^\t\n]*))([\t\n])/g;
const UNIT = /(?<=[a-z])(mm|cm|pct)$/;
const ANSWERS = { adipose: [/clip/i, "clipped", "present"], disposition: [/chopped/i, "chopped", "left"] };
const ROWS_SEARCHED = 10;

export const IN_CM = " cm"; // after a column's name: its cells are centimetres

/** Tab-separated text, as spreadsheets copy it: a cell with a tab or a line break is in quotes. */
function splitCells(text) {
  const rows = [[]];
  for (const [, quoted, plain, end] of `${text.replace(/\r\n?/g, "\n")}\n`.matchAll(CELL)) {
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? plain).trim());
    if (end === "\n") rows.push([]);
  }
  return rows.filter((row) => row.some(Boolean));
}

const squeezed = (heading) => heading.toLowerCase().replaceAll("#", "no").replace(/[^a-z0-9]/g, "");

/** By the column's name or label, or by a synonym that the importer knows. */
function columnNamed({ setup, kind }, heading) {
  const columns = Object.values(setup.columns[kind]);
  const bare = (text) => squeezed(text).replace(UNIT, "");
  const key = bare(heading);
  const found = columns.find(({ name, label }) => [bare(name), bare(label)].includes(key) || (key === "chopped" ? "disposition" : setup.headings[key]) === name)?.name ?? "";
  return found.endsWith("_mm") && squeezed(heading).endsWith("cm") ? found + IN_CM : found;
}

/** With no headings, the cells follow the grid's columns, lined up on the one that holds sexes. */
function inGridOrder(sheet, first, width) {
  const names = sheet.columns().map(({ name }) => name);
  const sexAt = first.findIndex((cell) => /^(m|f|j|u|male|female|jack|unknown)$/i.test(cell));
  const shift = sexAt < 0 ? 0 : names.indexOf("sex") - sexAt;
  return Array.from({ length: width }, (_, at) => names[at + shift] ?? "");
}

/** "Yes" answers a heading about the clip or the chop; under any other it could mean either. */
function answered(cell, heading, column) {
  const [about, yes, no] = ANSWERS[column] ?? [];
  if (!about?.test(heading)) return cell;
  return /^y(es)?$/i.test(cell) ? yes : /^no?$/i.test(cell) ? no : cell;
}

/** {skipped, headings, rows, columns}: `skipped` counts the title and total rows, and `headings` is empty if there are none. */
export function readCells(sheet, text) {
  const lines = splitCells(text);
  const all = lines.filter((row) => !/^(sub|grand )?totals?:?$/i.test(row.find(Boolean)));
  const totals = lines.length - all.length;
  const width = all.reduce((widest, row) => Math.max(widest, row.length), 0);
  const top = all.slice(0, ROWS_SEARCHED).findIndex((row) => row.some((cell) => columnNamed(sheet, cell) === "sex"));
  if (top < 0) return { skipped: totals, headings: [], rows: all, columns: inGridOrder(sheet, all[0] ?? [], width) };
  const headings = Array.from({ length: width }, (_, at) => all[top][at] ?? "");
  const columns = headings.map((heading) => columnNamed(sheet, heading));
  const rows = all.slice(top + 1).map((row) => row.map((cell, at) => answered(cell, headings[at], columns[at])));
  return { skipped: top + totals, headings, rows, columns };
}
