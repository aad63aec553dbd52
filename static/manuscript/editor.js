// The manuscript's editor: the preview follows the text, and nothing typed is lost.

import { timeoutSignal } from "../js/timeout.js";
import { confirm, keep, kept } from "./keeping.js";
import { find, patch } from "./page.js";
import { closePicker, openPicker } from "./picker.js";
import { caretLine, change, goTo, put } from "./textbox.js";

const PAUSE_MS = 200;
const POLL_MS = 3000;
const PATIENCE_MS = 60000;
const EDITS_FOR_TYPING = ["begin", "rewrite", "reword"];

const form = find("#writing", HTMLFormElement);
const box = find("#text", HTMLTextAreaElement);
const ahead = find("#ahead", HTMLTextAreaElement);
const basedOn = find("[name=based_on]", HTMLInputElement);
const editor = find("[name=editor]", HTMLInputElement).value;
const file = find("#picture", HTMLInputElement);
const status = find("#status", HTMLElement);
const { owner = "", preview: previewAddress = "", upload = "", state = "" } = form.dataset;

let queue = Promise.resolve(); // one request at a time, so that an older text never overtakes a newer
let timer = 0;
let shown = box.value; // the text that the server last saw
let spoken = box.value; // the text that the status line speaks of
let safe = true; // the text is on the server, or else in this browser
let stamp = form.dataset.stamp; // of the results in the preview

const current = () => ({ editor, based_on: basedOn.value, text: box.value });

/** A refusal in the server's own words. */
class Refusal extends Error {}

/** @param {string} message */
function say(message, trouble = false) {
  status.textContent = message;
  status.classList.toggle("trouble", trouble);
}

/**
 * @param {string} address
 * @param {Record<string, string | File>} values
 */
async function post(address, values) {
  const body = new FormData(form);
  for (const [name, value] of Object.entries(values)) body.set(name, value);
  // Signing in again, in another tab, replaces the token.
  const token = /(?:^|; )csrftoken=([^;]+)/.exec(document.cookie)?.[1];
  if (token) body.set("csrfmiddlewaretoken", token);
  const headers = { Accept: "application/json" };
  const response = await fetch(address, { method: "POST", body, headers, signal: timeoutSignal(PATIENCE_MS) });
  if (response.status === 413) throw new Refusal("That is too large to send.");
  const answer = await response.json();
  if (!response.ok) throw answer.error ? new Refusal(answer.error) : new Error(response.statusText);
  return answer;
}

/** @param {() => Promise<void>} work */
function enqueue(work) {
  queue = queue.then(work).catch((error) => {
    const where = safe ? "Your text is kept in this browser." : "Copy your text somewhere safe.";
    const unreached = `The server cannot be reached, or your sign-in has expired. ${where}`;
    say(error instanceof Refusal ? error.message : unreached, true);
    spoken = "";
  });
}

/** @param {string} html */
function showPanels(html) {
  const fresh = new DOMParser().parseFromString(html, "text/html");
  for (const panel of [...fresh.body.children]) patch(find(`#${panel.id}`, HTMLElement), panel);
  find("#finding-count", HTMLElement).textContent = fresh.getElementById("findings")?.dataset.count ?? "";
}

/** Bring into view the part of the preview that the caret is in. */
function follow() {
  const [preview, line] = [find("#preview", HTMLElement), caretLine(box)];
  const lineOf = (/** @type {Element} */ part) => Number(part.getAttribute("data-line"));
  const parts = [...preview.querySelectorAll("[data-line]")].filter((part) => lineOf(part) <= line);
  const part = parts.sort((one, other) => lineOf(one) - lineOf(other)).at(-1);
  const top = part instanceof HTMLElement ? part.offsetTop : 0;
  const bottom = top + (part?.clientHeight ?? 0);
  if (top < preview.scrollTop || bottom > preview.scrollTop + preview.clientHeight) {
    preview.scrollTop = top - preview.clientHeight / 4;
  }
}

/**
 * Send the text, with the edit that a button asks for.
 * @param {Record<string, string>} edit
 * @returns {Promise<void>}
 */
async function refresh(edit = {}) {
  const sent = current();
  const answer = await post(previewAddress, { ...sent, ...edit });
  confirm(owner, sent);
  if (edit.edit && box.value !== sent.text) return refresh(edit);
  const typed = sent.text !== shown;
  shown = answer.text;
  showPanels(answer.html);
  if (edit.edit) {
    change(box, answer.text);
    confirm(owner, current());
    if (answer.line) goTo(box, answer.line);
    else document.querySelector(`[data-edit="${edit.edit}"][data-key="${CSS.escape(edit.key ?? "")}"]`)?.closest("button")?.focus();
  } else if (typed) follow();
  safe ||= box.value === shown;
  if (shown !== spoken || answer.newer) {
    const newer = answer.newer && ` ${answer.newer} Saving will join the two.`;
    say((answer.unsaved ? "Not saved yet, but kept for you." : "No unsaved changes.") + newer);
    spoken = shown;
  }
}

/**
 * Have the server make a place to type in. What is typed meanwhile is held, and put there.
 * @param {Record<string, string>} edit
 */
function makePlace(edit) {
  ahead.focus({ preventScroll: true });
  enqueue(async () => {
    try {
      await refresh(edit);
    } catch (error) {
      if (ahead.value) put(box, "\n\n", box.value.length, box.value.length);
      throw error;
    } finally {
      if (ahead.value) put(box, ahead.value);
      ahead.value = "";
      box.focus({ preventScroll: true });
    }
  });
}

async function save() {
  const sent = current();
  const answer = await post(form.action, sent);
  confirm(owner, sent);
  // Whoever typed on meanwhile keeps their own text, and the next save joins it with the other author's.
  if (box.value === sent.text || answer.text === sent.text) basedOn.value = answer.based_on;
  if (box.value === sent.text) change(box, answer.text);
  if (answer.saved) document.getElementById("restored")?.remove();
  if (!document.querySelector("#copies p")) document.getElementById("copies")?.remove();
  say(answer.message, !answer.saved);
  spoken = answer.text;
  await refresh();
  confirm(owner, { ...sent, text: shown });
  const conflict = box.value.split("\n").indexOf("{{conflict:yours}}");
  if (conflict >= 0) goTo(box, conflict + 1);
}

/** @param {string} name */
function insertPicture(name) {
  const lineEnd = (box.value + "\n").indexOf("\n", box.selectionEnd);
  put(box, `\n\n![](${encodeURI(name).replace(/[()]/g, "\\$&")})\n`, lineEnd, lineEnd);
  const caption = lineEnd + "\n\n![".length;
  box.setSelectionRange(caption, caption);
}

/** @param {string} name */
function showPanel(name) {
  for (const panel of document.querySelectorAll("[data-panel]")) panel.toggleAttribute("hidden", panel.id !== name);
  for (const tab of document.querySelectorAll("[data-show]")) {
    tab.setAttribute("aria-pressed", String(tab.getAttribute("data-show") === name));
  }
}

/** The preview also follows the data, and text that could not be sent is tried again. */
async function poll() {
  if (document.hidden) return;
  const latest = (await (await fetch(state, { signal: timeoutSignal(PATIENCE_MS) })).json()).stamp;
  if (latest !== stamp || box.value !== shown || !spoken) await refresh();
  stamp = latest;
}

/** Hand the server what a closed tab could not send, and open the page again with it. */
async function recover() {
  const unsent = kept(owner).filter((copy) => copy.editor !== editor);
  for (const copy of unsent) {
    await post(previewAddress, { ...copy, continues: "" });
    confirm(owner, copy);
  }
  if (unsent.length && box.value === box.defaultValue && !location.search) location.reload();
}

box.addEventListener("input", () => {
  safe = keep(owner, current());
  clearTimeout(timer);
  timer = setTimeout(() => enqueue(async () => (box.value === shown ? confirm(owner, current()) : refresh())), PAUSE_MS);
});
box.addEventListener("click", follow);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  enqueue(save);
});
document.addEventListener("keydown", (event) => {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey)) return;
  event.preventDefault();
  enqueue(save);
});
file.addEventListener("change", () => {
  const picture = file.files?.[0];
  file.value = "";
  if (!picture) return;
  say("Sending the picture…");
  enqueue(async () => insertPicture((await post(upload, { picture })).name));
});
document.addEventListener("click", (event) => {
  const pressed = event.target instanceof Element ? event.target.closest("button, #preview [data-line]") : null;
  if (!(pressed instanceof HTMLElement)) return;
  const { edit, key = "", show, pick, insert, go, line, picture, remove } = pressed.dataset;
  if (edit && EDITS_FOR_TYPING.includes(edit)) makePlace({ edit, key });
  else if (edit) enqueue(() => refresh({ edit, key }));
  if (show) showPanel(show);
  if (pick) openPicker(pick);
  if (insert) {
    closePicker();
    put(box, `{{${insert}}}`);
  }
  if (go || (line && getSelection()?.isCollapsed)) goTo(box, Number(go ?? line));
  if (picture) insertPicture(picture);
  if (remove) enqueue(() => post(remove, {}).then(() => refresh()));
  if (pressed.id === "add-picture") file.click();
});
// Discarding the text that was restored discards what this page has made of it too.
document.querySelector("#restored button")?.addEventListener("click", () => {
  find("#restored input", HTMLInputElement).disabled = false;
  confirm(owner, current());
});
addEventListener("beforeunload", (event) => (safe && !ahead.value) || event.preventDefault());

if (location.hash === "#findings") showPanel("findings");
enqueue(recover);
(function pollForever() {
  enqueue(poll);
  queue.then(() => setTimeout(pollForever, POLL_MS));
})();
