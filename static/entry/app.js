// The entry page. The address after # names the open sheet, so a reload returns to it.

import { started } from "./badge.js";
import { chooser } from "./chooser.js";
import { clearing } from "./cleared.js";
import { fill, h, notice } from "./dom.js";
import { standingNotices } from "./notices.js";
import { isKept, keepPages } from "./offline.js";
import { openOtherSpecies, otherSpecies, otherSpeciesFetched } from "./other_species.js";
import { forgetOldSent } from "./outbox.js";
import { preferences as preferencesFor } from "./preferences.js";
import { Season } from "./season.js";
import { SHEETS, Sheet } from "./sheet.js";
import { sheetPage } from "./sheet_page.js";
import { SpeciesSheet } from "./species_sheet.js";
import { speciesNotices } from "./species_state.js";
import { sync } from "./sync.js";
import { guardLeaving, openUnsentFromBadge } from "./unsent_dialog.js";
import { errors, readValues } from "./values.js";
import { WalkSheet } from "./walk_sheet.js";
import { placeOf } from "./words.js";

const root = document.getElementById("entry");
const standing = document.getElementById("entry-notices");
const { seasonUuid, season: seasonNumber, seasonName } = root.dataset;
const season = new Season({ uuid: seasonUuid, number: Number(seasonNumber), name: seasonName, url: location.pathname });
const preferences = preferencesFor(season.id);
const REACH_UNKNOWN = "The reaches have changed, and that sheet’s reach is no longer among them. Its entries are not lost. Choose the sheet again.";
let view, sheet, keptOffline, noticesShown, reachesShown, reachLost, savedOnLeaving;

// Release 0.1.0 kept them under the row number.
if (seasonUuid && !Object.keys(preferences).length) {
  const earlier = preferencesFor(seasonNumber);
  Object.assign(preferences, earlier);
  if (earlier.drafts) earlier.drafts = {};
}

function sheetInAddress() {
  const address = new URLSearchParams(location.hash.slice(1));
  const name = address.get("sheet");
  if (!Object.hasOwn(SHEETS, name)) return null;
  const place = Object.fromEntries(SHEETS[name].place.map((part) => [part, address.get(part)?.trim() ?? ""]));
  if (address.has("reach_id")) place.reach = season.reachWithId(address.get("reach_id"))?.name ?? "";
  reachLost = address.has("reach_id") && !place.reach;
  const visit = readValues(season.setup, "visits", { reach: season.setup.reaches[0].name, ...place, activity: "tagging" });
  const isSound = !errors(season.setup, "visits", visit).length && season.setup.reaches.some((reach) => reach.name === visit.reach);
  const Kind = { walk: WalkSheet, passage: SpeciesSheet }[name] ?? Sheet;
  return isSound && SHEETS[name].kind in season.setup.columns ? new Kind(season, name, place, preferences) : null;
}

/** A reload or the Back button must find the same reach, whatever it is called by then. */
function pinReach() {
  const address = new URLSearchParams(location.hash.slice(1));
  address.set("reach", sheet.place.reach);
  address.set("reach_id", sheet.reachId);
  history.replaceState(history.state, "", `#${address}`);
}

function followRenaming() {
  const [before, now] = [reachesShown, season.setup.reaches];
  const key = (reaches, parts) => JSON.stringify(reaches.map((reach) => parts.map((part) => reach[part])));
  reachesShown = now;
  if (key(before, ["uuid", "name"]) === key(now, ["uuid", "name"])) return;
  const last = season.reachWithId(before.find(({ name }) => name === preferences.lastSheet?.reach)?.uuid);
  if (last) preferences.lastSheet = { ...preferences.lastSheet, reach: last.name };
  for (const list of document.querySelectorAll('dialog[open] select[name="reach"]')) list.closest("dialog").close();
  // A sheet from release 0.1.0 knows its reach only by name, which is safe only if no name has moved.
  if (sheet?.place.reach && !sheet.reachId && key(before, ["name"]) !== key(now, ["name"])) history.replaceState(null, "", `${location.hash}&reach_id=`);
  const isUntouched = sheet?.reachId && season.reachWithId(sheet.reachId)?.name === before.find(({ uuid }) => uuid === sheet.reachId)?.name;
  if (!isUntouched) show();
}

/** A walk is saved as it is left. The next screen says so, unless that is the same walk drawn again. */
async function leave(left) {
  savedOnLeaving = "";
  if (!left?.leave || left.key === sheet?.key || !(await left.leave())) return;
  savedOnLeaving = `Walk, ${placeOf(left.place)}. ${left.said.text}.`;
  showNotices();
}

function show() {
  if (!season.setup?.reaches.length) return;
  [reachesShown, reachLost] = [season.setup.reaches, false];
  const left = sheet;
  sheet = sheetInAddress();
  leave(left);
  for (const part of sheet?.parts ?? []) part.season.wantDay(sheet.place.date);
  if (sheet?.reachId) pinReach();
  showNotices();
  view = sheet ? sheetPage(sheet) : chooser(season, preferences, keptOffline);
  document.body.classList.toggle("on-sheet", Boolean(sheet));
  fill(root, view.element);
  view.refresh();
  scrollTo(0, 0);
  view.focus?.();
}

function showNotices() {
  const notices = [
    reachLost && notice("warning", REACH_UNKNOWN),
    savedOnLeaving && !sheet && notice("success", savedOnLeaving),
    ...standingNotices(season, root.dataset.heldUrl),
    ...(sheet?.species ?? []).flatMap(speciesNotices),
  ].filter(Boolean);
  if (noticesShown !== (noticesShown = notices.map((each) => each.textContent).join())) fill(standing, notices);
}

function showWhyNot() {
  const causes = {
    offline: "This season is not on this device yet. Open this page once with a signal; it then works without one.",
    "sign-in": "Sign in again to fetch this season.",
  };
  if (season.setup) fill(root, h("h1", {}, "Enter data"), h("p", { class: "empty" }, "This season has no reaches yet. An analyst adds them under Settings."));
  else if (!seasonUuid) fill(root, notice("problem", causes.offline));
  else if (sync.trouble) fill(root, notice("problem", causes[sync.trouble] ?? "The season could not be fetched. Trying again."));
}

function refresh() {
  showNotices();
  if (view) followRenaming();
  if (view) view.refresh();
  else if (season.setup?.reaches.length) show();
  else showWhyNot();
}

try {
  guardLeaving();
  openUnsentFromBadge();
  await started;
  const urls = [season.url, ...otherSpecies.map((other) => other.season.url)];
  clearing.addEventListener("cleared", () => keepPages(urls).catch(console.error));
  keptOffline = keepPages(urls).then(otherSpeciesFetched).then(() => isKept(season.url), () => false);
  // Every species is read from the device first, so that a sheet and its drafts are drawn whole.
  await season.open();
  await openOtherSpecies(() => view && refresh());
  season.addEventListener("change", refresh);
  sync.addEventListener("round", () => sync.trouble && refresh());
  addEventListener("hashchange", () => location.hash === "#content" || show());
  refresh();
  await forgetOldSent();
} catch (error) {
  fill(root, notice("problem", `This browser will not store entries (${error.message}). Allow this site to keep data, or leave private browsing.`));
}
