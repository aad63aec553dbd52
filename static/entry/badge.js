// Runs on every signed-in page: starts the sync, and shows the unsent count in the masthead.

import { claimDevice, keepPagesAgain } from "./offline.js";
import { outbox, queues } from "./outbox.js";
import { csrfToken, page } from "./server.js";
import { startSync, sync } from "./sync.js";
import { entries, number } from "./words.js";

const TROUBLE = { offline: "no signal", "sign-in": "sign in", forbidden: "not allowed", server: "retrying", storage: "storage failed" };
const AFTER_THE_TAP_MS = 40;

const badge = document.getElementById("unsent");
const isEntryPage = Boolean(document.querySelector("[data-entry-page]"));
let count = 0;
let counting = null;
let changedMeanwhile = false;

async function draw() {
  const all = await queues();
  count = all.reduce((sum, queue) => sum + queue.count, 0);
  const forbidden = all.some((queue) => sync.forbidden.has(queue.season));
  const others = all.find((queue) => !queue.mine);
  const why = TROUBLE[sync.trouble] ?? (forbidden ? TROUBLE.forbidden : others && "someone else’s");
  const next = encodeURIComponent(location.pathname + location.search + location.hash);
  badge.textContent = [count ? `${number(count)} unsent` : "All sent", why].filter(Boolean).join(" · ");
  badge.href = sync.trouble === "sign-in" ? `${page.loginUrl}?next=${next}` : page.deviceUrl;
  badge.classList.toggle("waiting", count > 0 || sync.trouble === "sign-in");
  badge.hidden = !count && !isEntryPage;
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
  setTimeout(redraw, AFTER_THE_TAP_MS);
}

function beforeSigningOut(event) {
  // A page that came from the cache carries the token of an earlier login.
  event.target.elements.csrfmiddlewaretoken.value = csrfToken() || event.target.elements.csrfmiddlewaretoken.value;
  const question = `Not sent yet: ${entries(count)}. They stay on this device until you sign in again. Sign out anyway?`;
  if (count && !confirm(question)) event.preventDefault();
}

async function start() {
  await claimDevice();
  for (const name of ["confirmed", "elsewhere"]) outbox.addEventListener(name, redraw);
  outbox.addEventListener("queued", afterATap);
  sync.addEventListener("round", redraw);
  for (const form of document.querySelectorAll(`form[action="${page.logoutUrl}"]`)) form.addEventListener("submit", beforeSigningOut);
  redraw();
  startSync();
  keepPagesAgain().catch(console.error);
}

/** Resolves when the device's storage is this person's, and rejects when the browser allows none. */
export const started = start();
started.catch(console.error);
