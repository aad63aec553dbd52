// A sheet's visit and sets head the fish under them. Every device on the sheet shares them.

import { newId } from "./outbox.js";
import { SHEETS } from "./sheet_kinds.js";
import { readValues } from "./values.js";
import { describe, isBlank } from "./words.js";

/** @import { Change, Row, Spot, Values, Version } from "./sync_types" */

/** @type {Record<string, string>} */
const NAMED_BY = { visits: "activity", sets: "set" };
const PLACE = ["date", "reach", "crew"];

/** @param {string} kind */
export const isHeader = (kind) => kind in NAMED_BY;

/**
 * @param {Values} values
 * @param {Spot} spot
 * @returns {Version}
 */
export const at = (values, { place, reachId }) => ({ values: { ...values, ...place }, reach_id: reachId });

/**
 * @param {Row} record
 * @returns {Version}
 */
export const versionOf = ({ values, reach_id, versions }) => ({ values, reach_id, versions });

/**
 * @param {Row} record
 * @returns {Change}
 */
export const deletionOf = (record) => ({ id: record.id, kind: record.kind, before: versionOf(record), after: { ...versionOf(record), deleted: true } });

/**
 * The headers at a place that have the activity or set label of `values`.
 * @param {any} season
 * @param {string} kind
 * @param {Values} values
 * @param {Values} place
 * @returns {Row[]}
 */
function twins(season, kind, values, place) {
  return season.records.onSheet(kind, place).filter((/** @type {Row} */ header) => header.values[NAMED_BY[kind]] === values[NAMED_BY[kind]]);
}

/**
 * The visit and sets that these rows imply and the sheet does not have yet.
 * @param {any} sheet
 * @param {Spot} spot
 * @param {string} kind
 * @param {Values[]} rows
 * @returns {Change[]}
 */
export function missingHeaders({ season, activity, isOfFish }, spot, kind, rows) {
  const labels = kind === "tagging" ? [...new Set(rows.map((row) => row.set))].filter(Boolean) : [];
  /** @type {[string, Values][]} */
  const needed = labels.map((set) => ["sets", { set }]);
  if (isOfFish && kind !== "visits" && rows.length) needed.unshift(["visits", { activity }]);
  return needed
    .filter(([its, texts]) => !twins(season, its, texts, spot.place).length)
    .map(([its, texts]) => ({ id: newId(), kind: its, after: at(readValues(season.setup, its, texts), spot) }));
}

/**
 * Both headers' details in one. Where two numbers differ, the other goes into the notes.
 * @param {any} season
 * @param {string} kind
 * @param {Values} staying
 * @param {Values} moving
 */
function joined(season, kind, staying, moving) {
  /** @type {[Values, Values]} */
  const [values, differing] = [{ ...staying }, {}];
  for (const [name, value] of Object.entries(moving)) {
    if (isBlank(value) || value === staying[name] || name === "notes" || PLACE.includes(name)) continue;
    if (name === "sets" || isBlank(staying[name])) values[name] = name === "sets" ? Math.max(value, staying.sets ?? 0) : value;
    else differing[name] = value;
  }
  const others = describe(season.setup.columns[kind], differing);
  const notes = [staying.notes, moving.notes, others && `From the sheet that was moved here: ${others}.`];
  return { ...values, notes: [...new Set(notes.filter(Boolean))].join("\n") };
}

/**
 * The changes that give a sheet at `spot` these headers' details. The originals are left to be deleted,
 * so that the server can bring one back for a fish that another device has yet to send.
 * @param {any} season
 * @param {Row[]} headers
 * @param {Spot} spot
 * @returns {Change[]}
 */
export function carriedTo(season, headers, spot) {
  /** @type {Map<string, Change>} */
  const changes = new Map();
  for (const { kind, values } of headers) {
    const key = `${kind} ${values[NAMED_BY[kind]]}`;
    const [twin] = twins(season, kind, values, spot.place);
    const change = changes.get(key) ?? (twin && { id: twin.id, kind, before: versionOf(twin), after: versionOf(twin) });
    changes.set(key, change ? { ...change, after: at(joined(season, kind, change.after.values, values), spot) } : { id: newId(), kind, after: at(values, spot) });
  }
  return [...changes.values()];
}

/**
 * Whether a header would still have rows under it, with no other to head them, once `leaving` have gone.
 * @param {any} season
 * @param {Change} deletion
 * @param {Set<string>} leaving
 */
export function isInUse(season, { id, kind, after: { values, reach_id } }, leaving) {
  const place = { ...values, reach: season.reachWithId(reach_id)?.name ?? values.reach };
  const under = Object.values(SHEETS).find(({ activity, isOfFish }) => isOfFish && activity === (values.activity ?? "tagging"))?.kind;
  /** @type {Row[]} */
  const rows = [...season.records.onSheet(under, place), ...(values.activity === "tagging" ? season.records.onSheet("sets", place) : [])];
  const hasTwin = Boolean(season.records.get(id)) && twins(season, kind, values, place).some((twin) => !leaving.has(twin.id));
  return !hasTwin && rows.some((row) => !leaving.has(row.id) && (kind === "visits" || row.values.set === values.set));
}

/**
 * An undo or a redo, less the deletion of any header that other fish have come under since.
 * @param {any} season
 * @param {Change[]} changes
 */
export function sparingHeadersInUse(season, changes) {
  /** @type {(change: Change) => boolean} */
  const leaves = ({ before, after }) => Boolean(after.deleted) || before?.reach_id !== after.reach_id || PLACE.some((name) => before?.values[name] !== after.values[name]);
  const leaving = new Set(changes.filter(leaves).map(({ id }) => id));
  // In order, because sets are deleted before their visit, and one that stays keeps the visit too.
  return changes.filter((change) => {
    const stays = isHeader(change.kind) && change.after.deleted && isInUse(season, change, leaving);
    if (stays) leaving.delete(change.id);
    return !stays;
  });
}
