// How one species' rows on a walk or a fence sheet stand with the server.

import { h, notice } from "./dom.js";
import { entries } from "./words.js";

/** @import { Species } from "./species_sheet.js" */

/**
 * The badge of some rows of one season: its class and its words.
 * @type {(season: import("./sheet_types.js").SeasonOnDevice, rows: {id?: string}[]) => [string, string]}
 */
export function sendingState(season, rows) {
  if (rows.some(({ id }) => season.isUnsent(id))) return ["warn", "Unsent"];
  if (rows.some(({ id }) => season.state.held?.includes(id ?? ""))) return ["bad", "Change held"];
  return ["good", "Sent"];
}

/**
 * What stands between another species' counts and its totals. The page's own notices speak only of the open season.
 * @param {Species} species
 * @returns {HTMLElement[]}
 */
export function speciesNotices({ label, part, other }) {
  if (!other) return [];
  if (!part) return [notice("warning", `${label}: its season is not on this device yet. Open this page with a signal, or write its counts on paper.`)];
  const { locked, waiting } = part.season.state;
  const link = h("a", { href: `${part.season.url}held/` }, `${entries(waiting)} waiting for a decision`);
  return [
    locked && notice("warning", `${label}: its season is approved or archived, so its counts are held for the analyst.`),
    waiting > 0 && notice("warning", `${label}: `, link, ". Do not enter them again."),
  ].filter(Boolean);
}
