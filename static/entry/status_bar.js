// What the last press did, in words, colour, sound and touch, with Undo and Redo beside it.

import { warnings } from "./checks.js";
import { cue } from "./cues.js";
import { button, h, notice, openDialog } from "./dom.js";
import { draftOf } from "./drafts.js";

/** @typedef {import("./sheet_types.js").OpenSheet} Sheet */

const AT_REST = "Each entry is stored on this device as you tap or save it.";
const WALK_AT_REST = "A walk is saved when you press Save or leave it.";

/** @param {Sheet} sheet */
function restingText(sheet) {
  if (draftOf(sheet, "walk")) return `Not saved yet. ${WALK_AT_REST}`;
  if (sheet.undoText) return `Last: ${sheet.undoText}`;
  return sheet.kind === "walks" ? WALK_AT_REST : AT_REST;
}

/** @type {(values?: import("./sheet_types.js").Values) => string} */
const toneOf = (values) => (values?.upstream === 0 && values.downstream ? "downstream" : values?.sex || "saved");

/**
 * Says that a press or a scan entered nothing.
 * @type {(sheet: Sheet, text: string) => void}
 */
export function sayMissed(sheet, text) {
  sheet.dispatchEvent(new CustomEvent("missed", { detail: text }));
  cue(sheet.preferences, "refused");
}

/**
 * @param {Sheet} sheet
 * @param {boolean} quiet only what needs a second look makes a sound
 * @param {AbortSignal} signal
 * @returns {import("./sheet_types.js").Part}
 */
export function statusBar(sheet, quiet, signal) {
  const words = h("span");
  const undo = button("Undo", () => sheet.undo(), { class: "undo" });
  const redo = button("Redo", () => sheet.redo(), { class: "redo" });
  const element = h("div", { class: "status-bar" }, h("p", { role: "status" }, words), undo, redo);
  let missed = "";

  function state() {
    const { text, failed, action } = sheet.said;
    const { season } = sheet.partOf({ id: sheet.said.record });
    const record = action === "undone" ? undefined : season.records.get(sheet.said.record);
    const [doubt] = record ? warnings(season, record) : [];
    if (missed || failed) return { text: missed || text, level: "problem", sound: "refused" };
    if (action === "undone") return { text, level: "undone", sound: "undone" };
    if (doubt) return { text: `Saved, but check: ${doubt.message}`, level: "warning", sound: "doubted" };
    const sound = action === "redone" ? action : toneOf(record?.values);
    return { text: text || restingText(sheet), level: text ? "success" : "", sound: quiet ? "" : sound };
  }

  function refresh() {
    const { text, level } = state();
    if (words.textContent !== text) words.textContent = text;
    element.dataset.level = level;
    undo.disabled = !sheet.canUndo;
    redo.disabled = !sheet.canRedo;
  }

  function announce() {
    missed = "";
    const { sound } = state();
    if (sound) cue(sheet.preferences, sound);
    // A line of small print is too easy to miss when the device has stopped storing fish.
    if (!sheet.said.failed || document.querySelector("dialog[open]")) return;
    const dialog = openDialog("Not saved", notice("problem", sheet.said.text), button("Close", () => dialog.close()));
  }

  /** @param {Event} event */
  function showMissed(event) {
    missed = /** @type {CustomEvent<string>} */ (event).detail;
    refresh();
  }

  sheet.addEventListener("said", announce, { signal });
  sheet.addEventListener("missed", showMissed, { signal });
  return { element, refresh };
}
