// The other species' seasons that a walk or a fence also feeds. Each has its own copy and queue on the device.

import { Season } from "./season.js";

/**
 * From surveys/entry/other_species.py. `reaches` gives its reach for each of the open season's, by UUID.
 * @typedef {{season: any, name: string, species: string, first_day: string, last_day: string, reaches: Record<string, string>}} OtherSpecies
 */

// The attribute keeps its name, because a device may still hold the page of an earlier release.
/** @type {OtherSpecies[]} */
export const otherSpecies = JSON.parse(document.getElementById("entry")?.dataset.companions ?? "[]").map(
  (/** @type {any} */ found) => ({ ...found, season: new Season(found) }),
);

/** @param {() => void} changed */
export async function openOtherSpecies(changed) {
  for (const { season } of otherSpecies) {
    season.addEventListener("change", changed);
    await season.open();
  }
}

/** Resolves when each has been fetched, or is known to be gone. */
export function otherSpeciesFetched() {
  /** @type {(other: OtherSpecies) => Promise<void>} */
  const fetched = ({ season }) =>
    new Promise((resolve) => {
      const look = () => (season.setup || season.absent) && resolve();
      season.addEventListener("change", look);
      look();
    });
  return Promise.all(otherSpecies.map(fetched));
}
