// Keeps a page of results current: when the server's stamp changes, the page fetches itself again.

const POLL_MS = 250;
const RETRY_MS = 3000;

async function get(url) {
  const response = await fetch(url, { cache: "no-store", signal: AbortSignal.timeout(20000) });
  if (!response.ok || response.redirected) throw new Error(`The server answered ${response.status}`);
  return response;
}

function replace(old, fresh) {
  const opened = [...old.querySelectorAll("details[open][id]")].map((details) => details.id);
  const scrolled = [...old.querySelectorAll(".scroll")].map((box) => box.scrollLeft);
  const focusable = (root) => [...root.querySelectorAll("a, summary, button, [tabindex]")];
  const focused = focusable(old).indexOf(document.activeElement);
  old.replaceWith(fresh);
  for (const id of opened) document.getElementById(id)?.setAttribute("open", "");
  fresh.querySelectorAll(".scroll").forEach((box, at) => (box.scrollLeft = scrolled[at] ?? 0));
  focusable(fresh)[focused]?.focus({ preventScroll: true });
}

async function refreshIfChanged() {
  const { stateUrl, stamp } = document.getElementById("live").dataset;
  if ((await (await get(stateUrl)).json()).stamp === stamp) return;
  const page = new DOMParser().parseFromString(await (await get(location.href)).text(), "text/html");
  for (const old of document.querySelectorAll("[data-live]")) {
    const fresh = page.getElementById(old.id);
    if (fresh) replace(old, fresh);
  }
}

async function poll() {
  let reached = true;
  try {
    if (!document.hidden) await refreshIfChanged();
  } catch {
    reached = false;
  }
  document.getElementById("out-of-touch").hidden = reached;
  setTimeout(poll, reached ? POLL_MS : RETRY_MS);
}

function unfold(hash) {
  const target = document.getElementById(hash.slice(1));
  if (target instanceof HTMLDetailsElement) target.open = true;
}

document.addEventListener("click", (event) => unfold(event.target.closest("a[href^='#']")?.hash ?? ""));
addEventListener("beforeprint", () => document.querySelectorAll("details").forEach((d) => (d.open = true)));
unfold(location.hash);
setTimeout(poll, POLL_MS);
