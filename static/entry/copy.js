// The device's copy of a season: fetching it, and offering back what a restored server has lost of it.

import { addEntries, announceRearranged, newId, unsentIn } from "./outbox.js";
import { isNumbered } from "./records.js";
import { page, pull } from "./server.js";
import { standingIn, standingKey } from "./standings.js";
import { read, result, startingWith, write } from "./storage.js";

/** @import { Entry, Item, Row } from "./sync_types" */

/**
 * @param {Record<string, {columns: string[], rows: any[][]}>} tables
 * @param {string} season
 * @returns {Row[]}
 */
function rowsOf(tables, season) {
  return Object.entries(tables).flatMap(([kind, { columns, rows }]) =>
    rows.map(([id, order, deleted, ...cells]) => {
      const [versions, imported, reach_id] = cells.slice(columns.length);
      const values = Object.fromEntries(columns.map((name, at) => [name, cells[at]]));
      return { season, id, kind, order, deleted, values, versions, imported, reach_id };
    }),
  );
}

/**
 * Unnumbered fish are too many to keep for every day. A changed record is kept as evidence of the change.
 * @param {Row} row
 * @param {string[]} days
 */
export function isKeptFor({ values, deleted, versions }, days) {
  if (versions?.length) return true;
  return !deleted && (!("tag" in values) || isNumbered(values) || days.includes(values.date));
}

/**
 * What the old copy has and the server's does not, other than what the queue will bring back anyway.
 * @param {Row[]} old
 * @param {Row[]} fresh
 * @param {Item[]} queued
 * @returns {Entry[]}
 */
function lostFrom(old, fresh, queued) {
  const onServer = new Map(fresh.map(({ id, versions }) => [id, versions]));
  const coming = new Set(queued.flatMap(({ entry }) => (entry.base ? [entry.id] : [entry.id, entry.record])));
  /** @param {Row} row */
  const isLost = ({ id, versions, imported }) => {
    if (!versions) return false; // release 0.1.0 fetched it
    if (!onServer.has(id) && !coming.has(id) && !imported) return true; // an import is made good by importing it again
    return versions.some((version) => !onServer.get(id)?.includes(version) && !coming.has(version));
  };
  return old.filter(isLost).map(({ id, kind, values, deleted, reach_id, versions }) => {
    return { id: newId(), record: id, kind, values, deleted, reach_id, follows: versions, seen: true };
  });
}

/**
 * Fetches what has changed, and all of any of `days` that is not yet whole.
 * Resolves to the new state and the rows changed `since` a cursor; or to null when the copy has to be read again.
 * @param {string} season
 * @param {{url: string, days: string[]}} [open] from a page that has the season open
 * @returns {Promise<{since: string, state: any, rows: Row[]} | null>}
 */
export async function refreshCopy(season, open) {
  /** @type {(seasons: IDBObjectStore, device: IDBObjectStore) => Promise<any[]>} */
  const known = (seasons, device) => Promise.all([result(seasons.get(season)), standingIn(device, season)]);
  const [before, standing] = await read(["seasons", "device"], known);
  const isHeld = Boolean(before || open); // if not, it may still have changes that the last person had fetched
  if (!isHeld && !(await read(["records"], (/** @type {IDBObjectStore} */ records) => result(records.count(startingWith(season)))))) return null;
  /** @type {string[][]} */
  const [whole, days] = [before?.wholeDays ?? [], open?.days ?? before?.wholeDays ?? []];
  const cursor = standing.ahead ? "" : (before?.cursor ?? "");
  const newDays = cursor ? days.filter((day) => !whole.includes(day)) : days;
  const { full, locked, waiting, held, setup, mark, installation, ...reply } = await pull(season, standing.mark, cursor, newDays);
  const wholeDays = full ? newDays : days;
  const state = { ...before, id: season, url: open?.url ?? before?.url, cursor: reply.cursor, locked, waiting, held, wholeDays, setup: setup ?? before.setup };
  const rows = rowsOf(reply.records, season);
  const dayDropped = whole.some((day) => !days.includes(day));

  /** @type {(seasons: IDBObjectStore, device: IDBObjectStore, records: IDBObjectStore, queue: IDBObjectStore) => Promise<Item[] | null>} */
  const takeIn = async (seasons, device, records, queue) => {
    const [[kept, now], owner] = await Promise.all([known(seasons, device), result(device.get("owner"))]);
    if (kept?.cursor !== before?.cursor || now.mark !== standing.mark || now.ahead !== standing.ahead || owner !== page.owner) return null; // another tab was first
    /** @type {Row[]} */
    const old = standing.ahead || dayDropped ? await result(records.getAll(startingWith(season))) : [];
    const lost = standing.ahead ? lostFrom(old, rows, await unsentIn(queue, season)) : [];
    if (full) records.delete(startingWith(season));
    else for (const row of old) if (!isKeptFor(row, days)) records.delete([season, row.id]);
    for (const row of rows) {
      if (isKeptFor(row, days)) records.put(row);
      else records.delete([season, row.id]);
    }
    if (isHeld) seasons.put(state);
    device.put({ ...now, mark, installation, ahead: false }, standingKey(season));
    return addEntries(queue, season, state.setup.name, lost);
  };
  const added = await write(["seasons", "device", "records", "outbox"], takeIn);
  if (added && standing.ahead) announceRearranged({ added });
  return added && !full && !dayDropped ? { since: cursor, state, rows } : null;
}
