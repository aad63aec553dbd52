// The list of sheets that have a draft, for the first screen and for This device. It needs no connection.

import { button, h, notice } from "./dom.js";
import { discardDrafts, unfinishedSheets } from "./drafts.js";
import { keptSeasons } from "./offline.js";
import { page } from "./server.js";
import { SHEETS } from "./sheet_kinds.js";
import { isBlank, placeOf } from "./words.js";

/** @import { Slots, Unfinished } from "./drafts.js" */

const LONGEST_SUMMARY = 300;
const PLACE = ["date", "reach", "crew"];
const OF_A_SEASON = /^([\da-f-]{36}) (.*)$/; // a field of one species begins with its season's UUID

/** The list may be shown over the very sheet whose draft it names. */
function drawSheetAgain() {
  if (document.body.classList.contains("on-sheet")) dispatchEvent(new Event("hashchange"));
}

/**
 * What was typed, in words, so that it can be copied even if its sheet no longer opens.
 * @param {Slots} slots
 * @param {any[]} seasons
 */
function summaryOf({ form, grid, quick, walk, paste }, seasons) {
  const typed = [form?.draft.start, grid?.draft.texts, quick?.draft, walk?.draft.typed].flatMap((texts) => Object.entries(texts ?? {}));
  const parts = paste ? [paste.draft] : [];
  for (const [name, text] of typed) {
    if (isBlank(text) || PLACE.includes(name)) continue;
    const [, season, column = name] = name.match(OF_A_SEASON) ?? [];
    const species = seasons.find(({ id }) => id === season)?.setup.species ?? "";
    parts.push(`${species} ${column.replace(/^own:/, "").replaceAll("_", " ")} ${text}`.trim());
  }
  return parts.join(", ").slice(0, LONGEST_SUMMARY);
}

/**
 * @param {Unfinished} unfinished
 * @param {any[]} seasons those that the device holds
 */
function itemOf(unfinished, seasons) {
  const [name, date, reachId, crew] = JSON.parse(unfinished.key);
  const season = seasons.find(({ id }) => String(id) === unfinished.season);
  const reach = season?.setup.reaches.find((/** @type {any} */ each) => [each.uuid, each.name].includes(reachId));
  const title = `${SHEETS[name].title}, ${placeOf({ date, reach: reach?.name, crew })}`;
  const isMine = unfinished.owner === page.owner;
  const address = new URLSearchParams({ sheet: name, date, crew, reach: reach?.name ?? "", ...(reach?.uuid && { reach_id: reach.uuid }) });

  const problems = unfinished.slots.walk?.draft.problems ?? [];
  let advice = "";
  if (!isMine) advice = "Someone else typed it, and can finish it by signing in here.";
  else if (!season) advice = "Open its season to finish it.";
  else if (reachId && !reach) advice = "Its reach is no longer in the season. Enter it on another sheet, then discard it.";

  // A link within the page works even where the page could not be loaded again.
  const href = `${season?.url === location.pathname ? "" : season?.url}#${address}`;
  const finish = () => location.hash === href && drawSheetAgain();
  const discard = () => {
    if (!confirm(`Discard what was typed on ${title}? It was never saved.`)) return;
    discardDrafts(unfinished);
    drawSheetAgain();
  };
  return h(
    "li",
    {},
    h("b", {}, title),
    h("p", { class: "help" }, [season?.setup.name, isMine && summaryOf(unfinished.slots, seasons), advice].filter(Boolean).join(" · ")),
    isMine && problems.length > 0 && notice("problem", `Not saved: ${problems.join(" ")}`),
    h("div", { class: "actions" }, !advice && h("a", { href, onclick: finish, class: "button primary" }, "Finish it"), button("Discard", discard, { class: "danger" })),
  );
}

/** @returns {Promise<HTMLElement[]>} a heading and the list, or nothing when there is no draft */
export async function unfinishedList() {
  if (!unfinishedSheets().length) return [];
  const seasons = await keptSeasons();
  const items = unfinishedSheets().map((unfinished) => itemOf(unfinished, seasons));
  if (!items.length) return [];
  return [h("h2", {}, "Unfinished: not saved, and not sent"), h("ul", { class: "unfinished" }, items)];
}
