// Follows a file while the worker makes it, and saves it when it is ready.

import { timeoutSignal } from "../js/timeout.js";

const POLL_MS = 400;
const RETRY_MS = 3000;
const [bar, step, file] = ["progress", "step", "file"].map((id) => document.getElementById(id));

function say(text) {
  if (step.textContent !== text) step.textContent = text;
}

async function poll() {
  let state;
  try {
    const options = { headers: { Accept: "application/json" }, signal: timeoutSignal(20000) };
    const response = await fetch(location.href, options);
    // The file has expired, or the sign-in has; the server knows where to send us.
    if (response.redirected) return location.reload();
    state = await response.json();
  } catch {
    say("The server cannot be reached. Trying again…");
    return setTimeout(poll, RETRY_MS);
  }
  if (state.failed) return location.reload();
  bar.value = state.percent;
  if (state.percent < 100) {
    say(`${state.step}…`);
    return setTimeout(poll, POLL_MS);
  }
  say("Ready. If your browser has not saved it, use the button.");
  file.hidden = false;
  // Coming back to this page must not save a second copy.
  if (!history.state?.saved) {
    history.replaceState({ saved: true }, "");
    file.click();
  }
}

if (bar) poll();
