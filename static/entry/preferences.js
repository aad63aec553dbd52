// Small choices that a person should not have to make twice, and their drafts.

import { page } from "./server.js";

const KEY = /^escapement (\S+) (\S+)$/;
const opened = new Map();

/** Every caller on a page gets the same object. Setting one of its properties stores it. */
export function preferences(season, owner = page.owner) {
  const key = `escapement ${owner} ${season}`;
  if (!opened.has(key)) opened.set(key, storedUnder(key));
  return opened.get(key);
}

/** The {owner, season} of everyone's preferences on this device. */
export function whosePreferences() {
  let stored = [];
  try {
    stored = Object.keys(localStorage);
  } catch {
    // Only this page's are known.
  }
  const matches = [...new Set([...opened.keys(), ...stored])].map((key) => key.match(KEY));
  return matches.filter(Boolean).map(([, owner, season]) => ({ owner, season }));
}

function storedUnder(key) {
  const kept = {};
  const load = () => {
    try {
      Object.assign(kept, JSON.parse(localStorage.getItem(key)));
    } catch {
      // Start from the defaults.
    }
  };
  load();
  // Otherwise this tab would write back a draft that another has since saved.
  addEventListener("storage", (event) => event.key === key && load());
  addEventListener("pageshow", (event) => event.persisted && load());
  return new Proxy(kept, {
    set(target, name, value) {
      target[name] = value;
      try {
        localStorage.setItem(key, JSON.stringify(target));
      } catch {
        // The choice lasts as long as the page.
      }
      return true;
    },
  });
}
