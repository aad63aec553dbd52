// What is typed on a sheet and not saved yet. A draft counts in no total, and stays until a person saves or discards it.
//
// `preferences.drafts` is {sheet's key: {slot: {draft, lastStepAt}}}. A slot is one of the sheet's controls:
// "form", "grid", "quick", "paste" or "walk".

import { notice } from "./dom.js";
import { preferences as preferencesOf, whosePreferences } from "./preferences.js";
import { page } from "./server.js";
import { read, result, startingWith, writeToDisk } from "./storage.js";

/** @typedef {import("./sheet_types.js").OpenSheet} Sheet */
/** @typedef {Record<string, {draft: any, lastStepAt: number}>} Slots */
/** @typedef {{owner: string, season: string, key: string, slots: Slots}} Unfinished */

/** Fires "change" when a draft is kept or discarded, in this tab or another. */
export const drafts = new EventTarget();

const announce = () => drafts.dispatchEvent(new Event("change"));
// The preferences hear of the other tab's change by the same event, and must take it in first.
addEventListener("storage", () => setTimeout(announce));

/**
 * One species' part of a sheet keeps its drafts with the whole sheet.
 * @type {(sheet: Sheet) => Sheet}
 */
const wholeOf = (sheet) => sheet.whole ?? sheet;

/** @type {(sheet: Sheet) => Slots} */
export const slotsOf = (sheet) => sheet.preferences.drafts?.[wholeOf(sheet).key] ?? {};

/** @type {(sheet: Sheet, slot: string) => any} */
export const draftOf = (sheet, slot) => slotsOf(sheet)[slot]?.draft;

/**
 * Whether the sheet has changed here since the typing. A crash can keep an entry and forget that its draft was discarded.
 * @type {(sheet: Sheet, slot: string) => boolean}
 */
export const mayBeSaved = (sheet, slot) => wholeOf(sheet).lastStepAt > slotsOf(sheet)[slot]?.lastStepAt;

/**
 * What to say of a draft that is shown again. Ask before keeping it anew.
 * @param {Sheet} sheet
 * @param {string} slot
 */
export function draftNotice(sheet, slot) {
  if (!mayBeSaved(sheet, slot)) return notice("", "This was still being typed, and is not saved yet.");
  return notice("warning", `This was being typed, but may have been saved. The sheet’s last entry: ${wholeOf(sheet).undoText || "undone"}.`);
}

/**
 * @param {Sheet} sheet
 * @param {string} slot
 * @param {unknown} [draft] none discards it
 */
export function keepDraft(sheet, slot, draft) {
  if (!draft && !draftOf(sheet, slot)) return;
  const { key, lastStepAt, preferences, season } = wholeOf(sheet);
  const slots = { ...slotsOf(sheet), [slot]: { draft, lastStepAt } };
  if (!draft) delete slots[slot];
  setSlots(preferences, key, slots);
  if (slot === "walk") backUpWalks(preferences, String(page.owner), season.id);
}

/** @type {(preferences: Record<string, any>, key: string, slots: Slots) => void} */
function setSlots(preferences, key, slots) {
  const all = { ...preferences.drafts, [key]: slots };
  if (!Object.keys(slots).length) delete all[key];
  preferences.drafts = all;
  announce();
}

/** @returns {Unfinished[]} every sheet that has a draft on this device, whoever typed it and in whichever season */
export function unfinishedSheets() {
  const found = [];
  for (const { owner, season } of whosePreferences()) {
    for (const [key, slots] of Object.entries(preferencesOf(season, owner).drafts ?? {})) found.push({ owner, season, key, slots });
  }
  return found;
}

/** @param {Unfinished} unfinished */
export function discardDrafts({ owner, season, key }) {
  const preferences = preferencesOf(season, owner);
  setSlots(preferences, key, {});
  backUpWalks(preferences, owner, season);
}

/**
 * Copies the walks' drafts to the database. A browser may take a minute to write `localStorage` to the disk,
 * and a walk's draft holds fish that cannot be counted again.
 * @type {(preferences: Record<string, any>, owner: string, season: string) => void}
 */
function backUpWalks(preferences, owner, season) {
  const number = (preferences.walkBackups ?? 0) + 1;
  preferences.walkBackups = number;
  const walks = Object.entries(preferences.drafts).filter(([, slots]) => slots.walk);
  const put = (/** @type {IDBObjectStore} */ device) => void device.put({ owner, season, number, walks }, ["walks", owner, season]);
  writeToDisk(["device"], put).catch(console.error);
}

/** Brings the walks' drafts up to date, if a crash has left `localStorage` behind the database. */
export async function restoreWalks() {
  const backups = await read(["device"], (/** @type {IDBObjectStore} */ device) => result(device.getAll(startingWith("walks"))));
  for (const { owner, season, number, walks } of backups) {
    const preferences = preferencesOf(season, owner);
    if (number <= (preferences.walkBackups ?? 0)) continue;
    const backedUp = Object.fromEntries(walks);
    for (const key of Object.keys({ ...preferences.drafts, ...backedUp })) {
      const slots = { ...preferences.drafts?.[key], walk: backedUp[key]?.walk };
      if (!slots.walk) delete slots.walk;
      setSlots(preferences, key, slots);
    }
    preferences.walkBackups = number;
  }
}

/**
 * Keeps Esc and Android's Back button from closing a dialog that holds a draft.
 * A browser lets a second press through, so the dialog is then opened again.
 * @param {HTMLDialogElement} dialog
 * @param {() => unknown} hasDraft
 * @param {() => void} reopen
 */
export function holdOpen(dialog, hasDraft, reopen) {
  dialog.addEventListener("cancel", (event) => {
    if (!hasDraft()) return;
    event.preventDefault();
    dialog.querySelector(".findings")?.replaceChildren(notice("", "This is not saved yet. Only Cancel discards it."));
  });
  dialog.addEventListener("close", () => hasDraft() && !document.querySelector("dialog[open]") && reopen());
}
