// The first screen: start a sheet, or go back to a recent one.

import { fill, h, notice } from "./dom.js";
import { drafts } from "./drafts.js";
import { onNewDay } from "./new_day.js";
import { canWorkOffline } from "./offline.js";
import { otherSpecies } from "./other_species.js";
import { beginView } from "./page_life.js";
import { PAPER_ADDRESS, blankSheetsPage } from "./paper.js";
import { addressOf, placeFields, placeIn, placeWarnings } from "./place.js";
import { page } from "./server.js";
import { SHEETS, sheetsOf } from "./sheet_kinds.js";
import { unfinishedList } from "./unfinished.js";
import { day, placeOf, today } from "./words.js";

const RECENT_SHEETS = 12;
const NEEDS_HTTPS =
  "This address is not HTTPS, so the page cannot be opened or reloaded without a connection. " +
  "Keep it open: entries are still stored on this device, and sent when the server is back.";

function recentSheets(season) {
  const { records } = season;
  const newestFirst = ["visits", "walks", "passage", "removals"].flatMap((kind) => records.all(kind)).concat(ofOtherSpecies(season));
  newestFirst.sort((a, b) => b.values.date.localeCompare(a.values.date) || b.order - a.order);
  const links = new Map();
  for (const { kind, values } of newestFirst) {
    if (links.size === RECENT_SHEETS) break;
    const isAtFence = kind === "removals" && season.reachNamed(values.reach)?.method === "passage";
    const name = isAtFence ? "passage" : Object.keys(SHEETS).find((each) => (kind === "visits" ? SHEETS[each].activity === values.activity : SHEETS[each].kind === kind));
    const href = addressOf(name, values);
    if (!links.has(href)) links.set(href, h("li", {}, h("a", { href }, h("b", {}, SHEETS[name].title), ` ${placeOf(values)}`)));
  }
  return links.size ? h("ul", { class: "recent" }, [...links.values()]) : h("p", { class: "empty" }, "No sheets yet. Open the first one, and it will be listed here.");
}

/** A walk or a day at the fence may have counted only other species. Their rows are given this season's names for the reaches. */
function ofOtherSpecies(season) {
  return otherSpecies.flatMap((other) => {
    const ownNames = new Map(Object.entries(other.reaches).map(([own, theirs]) => [theirs, season.reachWithId(own)?.name]));
    const kinds = ["walks", "passage"].filter((kind) => !season.setup.unused_kinds?.includes(kind));
    const rows = kinds.flatMap((kind) => other.season.records.all(kind)).filter(({ reach_id }) => ownNames.get(reach_id));
    return rows.map((row) => ({ ...row, values: { ...row.values, reach: ownNames.get(row.reach_id) } }));
  });
}

export function chooser(season, preferences, keptOffline) {
  const signal = beginView();
  if (location.hash === PAPER_ADDRESS) return blankSheetsPage(season, preferences);
  preferences.workedOn = null; // a sheet that is chosen here has the date that was meant
  const last = preferences.lastSheet ?? {};
  const offered = sheetsOf(season.setup);
  const counting = season.setup.has_tags === false ? [season.setup.reaches[0].method === "passage" ? "passage" : "walk"] : [];
  const chosen = [last.name, ...counting, "pitch"].find((name) => offered.some(([each]) => each === name));
  const option = ([value, { title }]) =>
    h("label", {}, h("input", { type: "radio", name: "sheet", value, checked: value === chosen }), h("span", {}, title));
  const [findings, newDay, recent] = [h("div", { "aria-live": "polite" }), h("div", { "aria-live": "polite" }), h("div")];
  const offline = h("p", { class: "ready", role: "status" }, canWorkOffline && "Getting ready to work with no signal…");
  const unfinished = h("section", { class: "card", hidden: true });
  let drawnWith;

  async function listUnfinished() {
    const list = await unfinishedList();
    fill(unfinished, list).hidden = !list.length;
  }

  function check() {
    const name = form.elements.sheet.value;
    for (const part of ["reach", "crew"]) form.elements[part].closest("label").hidden = !SHEETS[name].place.includes(part);
    fill(findings, placeWarnings(season, name, placeIn(form, season, name), "Opening it carries on with that sheet: do not copy the same paper twice."));
  }

  function moveToToday() {
    form.elements.date.value = today();
    fill(newDay, notice("", `It is a new day, so the date is now ${day(today())}.`));
    check();
  }

  function open(event) {
    event.preventDefault();
    const name = form.elements.sheet.value;
    const place = placeIn(form, season, name);
    preferences.lastSheet = { ...last, ...place, name, on: today() };
    location.hash = addressOf(name, place);
  }

  const form = h(
    "form",
    { class: "card", oninput: check, onsubmit: open },
    h("fieldset", { class: "entry-choices sheets" }, h("legend", {}, "Sheet"), h("div", {}, offered.map(option))),
    // Someone copying a stack of paper keeps the date; the next morning starts on the new day.
    placeFields(season, { ...last, date: last.on === today() ? last.date : today() }),
    h("div", { class: "actions" }, h("button", { class: "primary" }, "Open sheet")),
    newDay,
    findings,
  );
  onNewDay(today(), moveToToday, signal);
  keptOffline.then((kept) => canWorkOffline && fill(offline, kept ? "Ready to work with no signal." : "Not ready for work with no signal. Reload this page in range."));
  drafts.addEventListener("change", listUnfinished, { signal });
  listUnfinished();

  return {
    element: h(
      "div",
      {},
      h("h1", {}, "Enter data"),
      canWorkOffline ? offline : notice("warning", NEEDS_HTTPS),
      unfinished,
      h("div", { class: "columns" }, form, h("section", { class: "card" }, h("h2", {}, "Recent sheets"), recent)),
      h("p", {}, h("a", { href: PAPER_ADDRESS }, "Print blank sheets")),
      h("p", {}, h("a", { href: page.deviceUrl }, "Unsent entries, and saving them to a file")),
    ),
    refresh() {
      check();
      const sheets = recentSheets(season);
      if (drawnWith !== (drawnWith = sheets.textContent)) fill(recent, sheets);
    },
  };
}
