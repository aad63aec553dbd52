// A button that shows how many fish it has counted.

import { button, fill, h } from "./dom.js";
import { number } from "./words.js";

/** @type {(element: any) => void} */
export const flash = (element) => element.animate({ opacity: [0.85, 0] }, { pseudoElement: "::after", duration: 300, easing: "ease-in" });

/**
 * `show` sets its count; anything but a number is shown as a dash. `species` is only read aloud.
 * @param {{label: string, detail?: string | false, species?: string}} words
 * @param {(event: Event) => unknown} pressed
 * @param {string} style
 */
export function tallyButton({ label, detail, species }, pressed, style) {
  const count = h("b", { "aria-hidden": "true" });
  const words = h("span", {}, species && h("span", { class: "unseen" }, `${species}: `), label, detail && h("small", {}, ` ${detail}`));
  return {
    element: button([words, count], pressed, { class: style }),
    show: (/** @type {unknown} */ fish) => fill(count, Number.isFinite(fish) ? number(fish) : "–"),
  };
}
