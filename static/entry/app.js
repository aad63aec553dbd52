// The entry page. The address after # names the open sheet, so a reload returns to it.

import { started } from "./badge.js";
import { chooser } from "./chooser.js";
import { fill, h, notice } from "./dom.js";
import { isKept, keepPages } from "./offline.js";
import { forgetOldSent } from "./outbox.js";
import { preferences as preferencesFor } from "./preferences.js";
import { Season } from "./season.js";
import { SHEETS, Sheet } from "./sheet.js";
import { sheetPage } from "./sheet_page.js";
import { sync } from "./sync.js";
import { errors, readValues } from "./values.js";
import { entries } from "./words.js";

const root = document.getElementById("entry");
const standing = document.getElementById("entry-notices");
const season = new Season(Number(root.dataset.season), location.pathname);
const preferences = preferencesFor(season.id);
let view, keptOffline, noticesShown;

function sheetInAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  const name = address.get("sheet");
  if (!Object.hasOwn(SHEETS, name)) return null;
  const place = Object.fromEntries(SHEETS[name].place.map((part) => [part, address.get(part)?.trim() ?? ""]));
  const visit = readValues(season.setup, "visits", { reach: season.setup.reaches[0].name, ...place, activity: "tagging" });
  const isSound = !errors(season.setup, "visits", visit).length && season.setup.reaches.some((reach) => reach.name === visit.reach);
  return isSound ? new Sheet(season, name, place, preferences) : null;
}

function show() {
  if (!season.setup?.reaches.length) return;
  const sheet = sheetInAddress();
  if (sheet) season.wantDay(sheet.place.date);
  view = sheet ? sheetPage(sheet) : chooser(season, preferences, keptOffline);
  document.body.classList.toggle("on-sheet", Boolean(sheet));
  fill(root, view.element);
  view.refresh();
  scrollTo(0, 0);
  view.focus?.();
}

function showNotices() {
  const { locked, waiting } = season.state;
  const notices = [
    locked && notice("warning", "This season is approved and locked. New entries are held for the analyst."),
    waiting > 0 && notice("warning", h("a", { href: root.dataset.heldUrl }, `${entries(waiting)} waiting for a decision`), ": safe on the server, but not in the totals. Do not enter them again."),
  ].filter(Boolean);
  if (noticesShown !== (noticesShown = `${locked} ${waiting}`)) fill(standing, notices);
}

function showWhyNot() {
  const causes = {
    offline: "This season is not on this device yet. Open this page once with a signal; it then works without one.",
    "sign-in": "Sign in again to fetch this season.",
  };
  if (season.setup) fill(root, h("h1", {}, "Enter data"), h("p", { class: "empty" }, "This season has no reaches yet. An analyst adds them under Set-up."));
  else if (sync.trouble) fill(root, notice("problem", causes[sync.trouble] ?? "The season could not be fetched. Trying again."));
}

function refresh() {
  showNotices();
  if (view) view.refresh();
  else if (season.setup?.reaches.length) show();
  else showWhyNot();
}

try {
  await started;
  keptOffline = keepPages([season.url]).then(() => isKept(season.url), () => false);
  season.addEventListener("change", refresh);
  sync.addEventListener("round", () => sync.trouble && refresh());
  addEventListener("hashchange", () => location.hash === "#content" || show());
  await season.open();
  await forgetOldSent();
} catch (error) {
  fill(root, notice("problem", `This browser will not store entries (${error.message}). Allow this site to keep data, or leave private browsing.`));
}
