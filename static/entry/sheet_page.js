// Lays out an open sheet: its heading, the way of working, what was last saved, and the totals.
// Whatever comes and goes lies below or beside the buttons, so that they never move under a thumb.

import { keepAwake } from "./awake.js";
import { dateWarnings } from "./checks.js";
import { wakeSound } from "./cues.js";
import { button, fill, h, notice } from "./dom.js";
import { draftOf } from "./drafts.js";
import { fenceButtons } from "./fence_buttons.js";
import { reopenDraft } from "./form.js";
import { grid } from "./grid.js";
import { askOnNewDay } from "./new_day.js";
import { beginView, notices } from "./page_life.js";
import { filledSheet } from "./paper.js";
import { passageForm } from "./passage_form.js";
import { areAllHourly } from "./passage_times.js";
import { reopenPaste } from "./paste.js";
import { addressOf } from "./place.js";
import { takePresses } from "./pressing.js";
import { quickForm } from "./quick.js";
import { latestRows } from "./rows.js";
import { listenForScans } from "./scanner.js";
import { setBar } from "./sets.js";
import { followingRecords, sheetActions, standingChoices } from "./sheet_actions.js";
import { sayMissed, statusBar } from "./status_bar.js";
import { isTap, lastHourlyCount, passageAtSite } from "./stream_checks.js";
import { sync } from "./sync.js";
import { tally } from "./tally.js";
import { hasTotals, totals, totalsLine } from "./totals.js";
import { walkForm } from "./walk_form.js";
import { capital, placeOf, seasonAndSpecies, today } from "./words.js";

const KEYS =
  "Enter saves the fish. Tab moves on, Esc clears the row, ↑ corrects the last one, Ctrl+Z undoes, Ctrl+Y redoes. Rows can be pasted from a spreadsheet.";
const COUNT_TAGGED_CARCASSES = "Also count each carcass that you tag as unmarked on the same day’s dead-pitch sheet.";
const WHOLE_DAY =
  "The taps of every shift add up to the day’s count. Press None passed for a species that you watched for and did not see. " +
  "A timed count, as at a tower, goes in the form.";

const isLaptop = () => matchMedia("(min-width: 60rem) and (pointer: fine)").matches;

/** Taps would put a day's hourly counts out of the estimate. One short count does not make a tower of a fence that is tapped. */
function countsByTheHour({ parts }) {
  const isTapped = parts.some((part) => passageAtSite(part).some(({ values }) => isTap(values)));
  if (!isTapped && parts.some(lastHourlyCount)) return true;
  return parts.some(({ season, place }) => areAllHourly(season.records.onDay("passage", place).map(({ values }) => values)));
}

/**
 * The way of working, and the other if there is a choice: "buttons", "grid" or "form". `choose` switches to the other.
 * The buttons are never shown over a draft of the grid or the form, which they would hide, unless `isChosen` just now.
 */
function waysOf(sheet, isChosen) {
  const { preferences } = sheet;
  const either = (typing, wantsButtons, remember) => {
    const onButtons = wantsButtons && (isChosen || !draftOf(sheet, typing === "grid" ? "grid" : "quick"));
    return { way: onButtons ? "buttons" : typing, other: onButtons ? typing : "buttons", choose: () => remember(!onButtons) };
  };
  if (sheet.isOfFish) return either("grid", !(preferences.grid ?? isLaptop()), (on) => (preferences.grid = !on));
  if (sheet.kind === "walks") return either("form", preferences.tapsWalk, (on) => (preferences.tapsWalk = on));
  if (sheet.kind !== "passage" || countsByTheHour(sheet)) return { way: "form" };
  const last = passageAtSite(sheet).at(-1);
  return either("form", preferences.tapsPassage ?? (last && isTap(last.values)), (on) => (preferences.tapsPassage = on));
}

/** The controls of a way of working. They may have a `summary` to show above the buttons, and something for `below` them. */
function controlsFor(sheet, way, signal) {
  if (way === "grid") return grid(sheet, signal);
  if (sheet.kind === "walks") return walkForm(sheet, way === "buttons");
  if (sheet.kind === "passage") return way === "buttons" ? fenceButtons(sheet) : passageForm(sheet);
  return way === "buttons" ? tally(sheet) : quickForm(sheet);
}

function heading(sheet, { other, choose }, redraw) {
  const switchWay = () => {
    choose();
    redraw(true);
  };
  const switcher = other && button(capital(other), switchWay, { "aria-label": `Use the ${other}` });
  const notToday = h("span", { class: "badge warn" }, "Not today");
  const element = h(
    "div",
    { class: "sheet-head" },
    h("a", { href: "#", class: "button" }, "Sheets"),
    h("h1", {}, sheet.title, " ", notToday, h("small", { class: "of-season" }, ` ${seasonAndSpecies(sheet)}`), h("small", {}, ` ${placeOf(sheet.place)}`)),
    switcher,
  );
  function refresh() {
    notToday.hidden = sheet.place.date === today();
    if (other === "buttons" && sheet.kind === "passage") switcher.hidden = countsByTheHour(sheet);
  }
  return { element, refresh };
}

function partialNotice({ season, place }) {
  const element = notice("", "This day has not been fetched, so the totals may lack what other devices entered.");
  return { element, refresh: () => (element.hidden = !sync.trouble || season.state.wholeDays.includes(place.date)) };
}

/** It always has its place among the buttons, and shows when there is a notice below them. */
function noticeFlag(signal) {
  const flag = button("Notice ↓", () => notices.scrollIntoView({ block: "center" }), { class: "notice-flag" });
  const show = () => flag.classList.toggle("raised", notices.childElementCount > 0);
  const observer = new MutationObserver(show);
  observer.observe(notices, { childList: true });
  signal.addEventListener("abort", () => observer.disconnect());
  show();
  return flag;
}

/** The page shows only the latest rows, so all of them are laid out whenever the browser is about to print. */
function printable(sheet, element, signal) {
  const layOut = () => {
    element.querySelector(".printout")?.remove();
    element.append(filledSheet(sheet));
    element.classList.add("printing");
  };
  const printing = matchMedia("print");
  addEventListener("beforeprint", layOut, { signal });
  printing.addEventListener("change", () => printing.matches && layOut(), { signal });
  sheet.addEventListener("said", () => element.querySelector(".printout")?.remove(), { signal });
  return () => {
    layOut();
    print();
  };
}

function takeScan(sheet, work, code) {
  if (!work.formForScan) return sayMissed(sheet, "Not entered: this sheet takes no tag numbers.");
  const dialog = [...document.querySelectorAll("dialog[open]")].at(-1);
  const form = dialog ? dialog.querySelector("form") : work.formForScan(code);
  const taken = form && !form.dispatchEvent(new CustomEvent("scan", { detail: code, cancelable: true }));
  if (!taken) sayMissed(sheet, `Not entered: tag ${code}. Close the form, then scan it again.`);
}

export function sheetPage(sheet) {
  const element = h("div");
  const { preferences } = sheet;
  let parts, work, refreshing, speciesDrawn;
  const speciesNow = () => sheet.parts.map(({ season }) => season.id).join();

  // A tap changes the season and then says so; both are drawn together.
  function refresh() {
    refreshing ??= Promise.resolve().then(() => {
      refreshing = null;
      if (speciesDrawn !== speciesNow() && !document.querySelector("dialog[open]")) return draw();
      const rows = sheet.rows();
      for (const part of parts) part.refresh(rows);
    });
  }

  function part(made) {
    parts.push(made);
    return made.element;
  }

  function followMove() {
    if (sheet.said.place) location.replace(addressOf(sheet.name, sheet.said.place));
  }

  function draw(isChosen = false) {
    const signal = beginView();
    const ways = waysOf(sheet, isChosen);
    speciesDrawn = speciesNow();
    const [inGrid, onButtons] = [ways.way === "grid", ways.way === "buttons"];
    work = controlsFor(sheet, ways.way, signal);
    parts = [];
    const extras = [part(followingRecords(sheet, standingChoices(sheet, ways.way, () => draw(true)))), part(sheetActions(sheet, printable(sheet, element, signal)))];
    const pad = h(
      "div",
      { class: onButtons ? "work pad" : "work" },
      h("div", { class: "work-top" }, sheet.hasSets && part(setBar(sheet)), part(statusBar(sheet, inGrid, signal))),
      onButtons && h("div", { class: "totals-line" }, work.summary ?? part(totalsLine(sheet)), noticeFlag(signal)),
      part(work),
      inGrid && h("p", { class: "help" }, KEYS),
    );
    const sums = [part(partialNotice(sheet)), hasTotals(sheet) && sheet.parts.map((each) => part(totals(each)))];
    const lists = !inGrid && !sheet.isOneForm && [sheet.alsoKind && part(latestRows(sheet, "Removed", sheet.alsoKind)), part(latestRows(sheet))];
    element.className = `sheet ${inGrid ? "in-grid" : "in-buttons"}`;
    fill(
      element,
      part(heading(sheet, ways, draw)),
      dateWarnings(sheet.setup, sheet.place.date).map(({ message }) => notice("warning", message)),
      sheet.kind === "tagging" && !sheet.setup.live_tagging && notice("", COUNT_TAGGED_CARCASSES),
      inGrid ? pad : h("div", {}, pad, work.below, onButtons && sheet.kind === "passage" && h("p", { class: "help" }, WHOLE_DAY), extras),
      h("div", { class: "beside" }, inGrid ? [sums, h("div", {}, extras)] : [notices, sums, lists]),
    );
    if (onButtons) takePresses(pad, (why) => sayMissed(sheet, `Not counted: ${why}.`));
    keepAwake(() => !inGrid && !preferences.maySleep, signal);
    askOnNewDay(sheet, inGrid, signal);
    // Even where no tag is wanted: the scanner's Enter would press the button that was last clicked.
    if (inGrid || onButtons) listenForScans(sheet, (code) => takeScan(sheet, work, code), inGrid ? () => work.focus() : undefined, signal);
    for (const name of ["pointerup", "keydown"]) addEventListener(name, () => wakeSound(preferences), { signal, capture: true });
    for (const name of ["said", "set", "redraw"]) sheet.addEventListener(name, refresh, { signal });
    sheet.addEventListener("said", followMove, { signal });
    refresh();
    work.focus?.();
    reopenDraft(sheet);
    reopenPaste(sheet);
  }

  draw();
  return { element, refresh, focus: () => work.focus?.() };
}
