// Runs on every signed-in page: starts the sync, and shows the unsent count in the masthead.

import { otherAddresses } from "./addresses.js";
import { lostCount, noteUnsent, repairIfCleared } from "./cleared.js";
import { drafts, restoreWalks, unfinishedSheets } from "./drafts.js";
import { claimDevice, keepPagesAgain } from "./offline.js";
import { outbox, queues } from "./outbox.js";
import { csrfToken, page } from "./server.js";
import { standings } from "./standings.js";
import { isEntryPage, startSync, sync } from "./sync.js";
import { entries, number } from "./words.js";

const TROUBLE = { offline: "no signal", "sign-in": "sign in", forbidden: "not allowed", server: "retrying", full: "server full", storage: "storage failed" };
const AFTER_THE_TAP_MS = 40;

const badge = document.getElementById("unsent");
let count = 0;
let unfinishedShown;
let counting = null;
let changedMeanwhile = false;

/** With nothing in the queue, why "All sent" would still claim too much. */
function doubt() {
  if (lostCount()) return "Entries lost";
  return otherAddresses().length ? "Check the old address" : "";
}

const calm = () => (outbox.storing ? "Sending" : sync.checking ? "Checking" : "All sent");

async function draw() {
  await repairIfCleared();
  const [all, seasons] = await Promise.all([queues(), standings()]);
  count = all.reduce((sum, queue) => sum + queue.count, 0);
  noteUnsent(count);
  const absent = all.some((queue) => seasons.some(({ id, absent }) => absent && id === queue.season));
  const forbidden = all.some((queue) => sync.forbidden.has(queue.season));
  const others = all.find((queue) => !queue.mine);
  const why = TROUBLE[sync.trouble] ?? (absent ? "season missing" : forbidden ? TROUBLE.forbidden : others && "someone else’s");
  const next = encodeURIComponent(location.pathname + location.search + location.hash);
  const unfinished = unfinishedSheets().length;
  const waiting = [count ? `${number(count)} unsent` : doubt(), unfinished && `${unfinished} unfinished`].filter(Boolean).join(" · ");
  badge.textContent = [waiting || calm(), why].filter(Boolean).join(" · ");
  badge.href = sync.trouble === "sign-in" ? `${page.loginUrl}?next=${next}` : page.deviceUrl;
  badge.classList.toggle("waiting", Boolean(waiting) || sync.trouble === "sign-in");
  badge.hidden = !waiting && !isEntryPage;
}

function redraw() {
  changedMeanwhile = Boolean(counting);
  counting ??= draw().catch(console.error).then(() => {
    counting = null;
    if (changedMeanwhile) redraw();
  });
}

// Counting a long queue takes a moment, so the tap is drawn first. Meanwhile "All sent" would be untrue.
function afterATap() {
  if (!count) badge.textContent = "Sending";
  if (!outbox.storing) setTimeout(redraw, AFTER_THE_TAP_MS);
}

// Every key changes a draft, but the badge only counts them.
function afterTyping() {
  if (unfinishedShown !== (unfinishedShown = unfinishedSheets().length)) redraw();
}

function beforeSigningOut(event) {
  // A page that came from the cache carries the token of an earlier login.
  event.target.elements.csrfmiddlewaretoken.value = csrfToken() || event.target.elements.csrfmiddlewaretoken.value;
  const question = `Not sent yet: ${entries(count)}. They stay on this device until you sign in again. Sign out anyway?`;
  if (count && !confirm(question)) event.preventDefault();
}

async function start() {
  await repairIfCleared();
  await claimDevice();
  await restoreWalks();
  drafts.addEventListener("change", afterTyping);
  for (const name of ["confirmed", "rearranged", "elsewhere"]) outbox.addEventListener(name, redraw);
  outbox.addEventListener("storing", afterATap);
  sync.addEventListener("round", redraw);
  for (const form of document.querySelectorAll(`form[action="${page.logoutUrl}"]`)) form.addEventListener("submit", beforeSigningOut);
  redraw();
  startSync();
  keepPagesAgain().catch(console.error);
}

/** Resolves when the device's storage is this person's, and rejects when the browser allows none. */
export const started = start();
started.catch(console.error);
