// The kinds of sheet. Their columns come from the server, in the season's setup.

/**
 * @typedef {object} SheetKind
 * @property {string} title
 * @property {string} kind the file that its rows belong to
 * @property {string} [activity] of its visit, which holds the day's effort and conditions
 * @property {boolean} [isOfFish] its rows are fish in the hand, typed in the grid or tapped, and the first of them makes the visit
 * @property {string} [alsoKind] another file whose rows are entered on it, and move with it
 * @property {string[]} place the columns that name one sheet
 */

const BY_CREW = ["date", "reach", "crew"];

/** @type {Record<string, SheetKind>} */
export const SHEETS = {
  pitch: { title: "Dead pitch", kind: "recoveries", activity: "recovery", isOfFish: true, place: BY_CREW },
  tagging: { title: "Tagging", kind: "tagging", activity: "tagging", isOfFish: true, place: BY_CREW },
  walk: { title: "Walk", kind: "walks", activity: "walk", place: BY_CREW },
  passage: { title: "Passage", kind: "passage", activity: "passage", alsoKind: "removals", place: BY_CREW },
  removals: { title: "Removals", kind: "removals", activity: "removal", place: BY_CREW },
  resurvey: { title: "Resurvey", kind: "resurveys", activity: "resurvey", isOfFish: true, place: BY_CREW },
  index: { title: "Index counts", kind: "index_counts", activity: "index", place: ["date", "reach"] },
  fecundity: { title: "Fecundity", kind: "fecundity", place: ["date"] },
  effort: { title: "Effort and conditions", kind: "visits", place: BY_CREW },
};

/**
 * A setup that 0.1.0 or 0.2.0 stored gives no places. These sheets then differed from their files' order.
 * @type {Record<string, string>}
 */
const ORDER_UNTIL_0_2 = {
  recoveries:
    "sex spawned count tag second_tag mark tagged_in disposition adipose wand_reading poh_length_mm fork_length_mm standard_length_mm " +
    "mid_eye_length_mm total_length_mm weight_g condition eyes flesh sample otolith_taken dna_taken head gear notes",
  tagging:
    "set tag second_tag sex fork_length_mm poh_length_mm mid_eye_length_mm total_length_mm weight_g fate condition adipose scars sample head count notes",
  fecundity: "sample standard_length_mm skein_g subsample_g subsample_eggs counted_eggs loose_eggs age",
  visits: "activity people sets water_level_m notes",
};

/**
 * The columns that are typed on a sheet, in order. The grid, the forms, a paste with no headings and the paper all follow it.
 * @param {import("./sheet_types.js").Setup} setup
 * @param {string} sheetName
 */
export function typedColumns(setup, sheetName) {
  const { kind, place } = SHEETS[sheetName];
  const earlierOrder = (ORDER_UNTIL_0_2[kind] ?? "").split(" ");
  /** @param {import("./sheet_types.js").Column} column */
  const placeOf = (column) => column.sheet_place ?? earlierOrder.indexOf(column.name);
  const columns = Object.values(setup.columns[kind]).filter(({ name }) => !place.includes(name));
  return columns.sort((a, b) => placeOf(a) - placeOf(b));
}

/**
 * The sheets that a season's reaches call for. A device that last had a signal under 0.1.0 has no such list.
 * @param {import("./sheet_types.js").Setup} setup
 */
export function sheetsOf({ columns, unused_kinds = ["walks", "passage"] }) {
  return Object.entries(SHEETS).filter(([, { kind }]) => kind in columns && !unused_kinds.includes(kind));
}
