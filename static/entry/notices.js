// What stands between a crew's entries and the season's totals.

import { clearing, lostCount } from "./cleared.js";
import { h, notice } from "./dom.js";
import { page } from "./server.js";
import { entries } from "./words.js";

/** @type {Record<string, string>} */
const ABSENT = {
  gone: "The server no longer has this season: it may have been restored from an earlier backup.",
  elsewhere: "Another Escapement server is now at this address.",
};

function clearedNotice() {
  const fate = clearing.putBack ? `This page put back ${entries(clearing.putBack)} that had not been sent.` : "Nothing was waiting to be sent.";
  return notice("warning", `The browser cleared this device’s storage. ${fate} Do not enter anything again.`);
}

/**
 * @param {any} season
 * @param {string} heldUrl
 * @returns {HTMLElement[]}
 */
export function standingNotices(season, heldUrl) {
  const { locked, waiting } = season.state;
  const toDevice = (/** @type {string} */ words) => h("a", { href: page.deviceUrl }, words);
  const lost = lostCount() > 0 && notice("problem", `The browser cleared its storage, and with it ${entries(lostCount())} that had not been sent. `, toDevice("What to do"));
  if (season.absent) return [lost, notice("problem", `${ABSENT[season.absent]} Entries stay on this device. `, toDevice("What to do"))].filter(Boolean);
  return [
    lost,
    clearing.times > 0 && clearedNotice(),
    locked && notice("warning", "This season is approved or archived, and so locked. New entries are held for the analyst."),
    waiting > 0 && notice("warning", h("a", { href: heldUrl }, `${entries(waiting)} waiting for a decision`), ": safe on the server, but not in the totals. Do not enter them again."),
  ].filter(Boolean);
}
