// Keeps a page of results current: when the server's stamp changes, the page fetches itself again,
// unless the server sent the parts that changed.

import { timeoutSignal } from "./timeout.js";

const POLL_MS = 250;
const POLL_WHILE_STALE_MS = 100; // a new total is on its way
const RETRY_MS = 3000;

async function get(url) {
  const response = await fetch(url, { cache: "no-store", signal: timeoutSignal(20000) });
  if (!response.ok || response.redirected) throw new Error(`The server answered ${response.status}`);
  return response;
}

function replace(old, fresh) {
  const opened = [...old.querySelectorAll("details[open][id]")].map((details) => details.id);
  const scrolled = [...old.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
  const focusable = (root) => [...root.querySelectorAll("a, summary, button, input, textarea, [tabindex]")];
  const focused = focusable(old).indexOf(document.activeElement);
  // A note that is being typed must outlast a crew's entry.
  for (const box of old.querySelectorAll("input[id]:not([type='hidden']), textarea[id]")) {
    fresh.querySelector(`#${CSS.escape(box.id)}`)?.replaceWith(box);
  }
  old.replaceWith(fresh);
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  fresh.querySelectorAll(".scroll").forEach((box, at) => (box.scrollLeft = scrolled[at] ?? 0));
  focusable(fresh)[focused]?.focus({ preventScroll: true });
}

async function refreshIfChanged() {
  const shown = document.getElementById("live").dataset;
  if (!shown.stateUrl) return;
  const state = await (await get(shown.stateUrl)).json();
  if (state.stamp === shown.stamp) return;
  const html = state.parts ?? (await (await get(location.href)).text());
  const page = new DOMParser().parseFromString(html, "text/html");
  shown.stamp = state.stamp;
  for (const old of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(old.id);
    if (fresh) replace(old, fresh);
  }
  // The script that came with a page's first chart is not run by the parser above.
  if (document.querySelector(".chart")) await import("./charts.js");
}

async function poll() {
  let reached = true;
  try {
    if (!document.hidden) await refreshIfChanged();
  } catch {
    reached = false;
  }
  document.getElementById("out-of-touch").hidden = reached;
  const pause = document.querySelector(".freshness.stale") ? POLL_WHILE_STALE_MS : POLL_MS;
  setTimeout(poll, reached ? pause : RETRY_MS);
}

function unfold(hash) {
  const folded = document.getElementById(hash.slice(1))?.closest("details");
  if (!folded) return;
  folded.open = true;
  document.getElementById(hash.slice(1)).scrollIntoView();
}

document.addEventListener("click", (event) => unfold(event.target.closest("a[href^='#']")?.hash ?? ""));
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((d) => (d.open = true)));
unfold(location.hash);
setTimeout(poll, POLL_MS);
