// A sheet or chooser that is left open overnight must not take today's fish under yesterday's date.

import { cue } from "./cues.js";
import { button, h, notice, openDialog } from "./dom.js";
import { slotsOf } from "./drafts.js";
import { addressOf } from "./place.js";
import { day, today } from "./words.js";

const LOOK_EVERY_MS = 1000;

/**
 * Timers stop while a phone sleeps, so the date is also looked at before any tap or key is acted on.
 * @param {string} since
 * @param {(yesterday: string, event?: Event) => void} changed
 * @param {AbortSignal} signal
 */
export function onNewDay(since, changed, signal) {
  /** @param {Event} [event] */
  function look(event) {
    if (today() === since) return;
    const yesterday = since;
    since = today();
    changed(yesterday, event);
  }

  const timer = setInterval(() => look(), LOOK_EVERY_MS);
  signal.addEventListener("abort", () => clearInterval(timer));
  document.addEventListener("visibilitychange", () => look(), { signal });
  for (const name of ["pointerdown", "keydown", "click"]) addEventListener(name, look, { signal, capture: true });
  queueMicrotask(look);
}

/**
 * @param {import("./sheet_types.js").OpenSheet} sheet
 * @param {boolean} fromPaper an older sheet that is being copied keeps its date without being asked
 * @param {AbortSignal} signal
 */
export function askOnNewDay(sheet, fromPaper, signal) {
  const { preferences, key, place } = sheet;
  const workedToday = () => (preferences.workedOn = { key, day: today() });
  if (preferences.workedOn?.key !== key) workedToday();
  /** @type {HTMLDialogElement | undefined} */
  let dialog;

  /** @type {(yesterday: string, event?: Event) => unknown} */
  function ask(yesterday, event) {
    if (place.date === today() || (fromPaper && place.date !== yesterday)) return workedToday();
    event?.preventDefault();
    event?.stopImmediatePropagation();
    if (event) cue(preferences, "refused");
    dialog?.remove();
    const carryOn = () => {
      workedToday();
      dialog?.close();
      sheet.dispatchEvent(new Event("redraw"));
    };
    const asking = openDialog(
      "It is a new day",
      h("p", {}, `Today is ${day(today())}, and this sheet is for ${day(place.date)}.`),
      Object.keys(slotsOf(sheet)).length > 0 && notice("", `What you have typed stays with ${day(place.date)}, and is not lost.`),
      event && notice("warning", "What you just pressed was not entered. Choose the day, then enter it again."),
      h(
        "div",
        { class: "actions stacked" },
        button("Open today’s sheet", () => location.assign(addressOf(sheet.name, { ...place, date: today() })), { class: "primary" }),
        button(`Stay on ${day(place.date)}`, carryOn),
      ),
    );
    asking.addEventListener("close", () => preferences.workedOn?.day === today() || ask(yesterday)); // Esc is no answer
    dialog = asking;
  }

  onNewDay(preferences.workedOn.day, ask, signal);
}
