// A fence's buttons, for every species. Each tap is a row with no start or minutes, and a day's such rows add up.

import { button, fill, h } from "./dom.js";
import { openForm } from "./form.js";
import { repeatedOwnFields } from "./repeats.js";
import { typedColumns } from "./sheet_kinds.js";
import { netOf } from "./stream_checks.js";
import { flash, tallyButton } from "./tally_button.js";
import { capital, number } from "./words.js";

/** @import { Column, Row, Values } from "./sheet_types.js" */

const SEXES = ["male", "female", "jack"];
const MOST_SEXED = 2; // with more species than this, buttons for each sex do not fit a phone

/** @type {(part: any) => boolean} */
export const isSexed = (part) => part.preferences.sexed?.[part.season.id] ?? part.whole.parts.length <= MOST_SEXED;

/** @type {(part: any) => boolean} */
export const takesRemovals = (part) => "removals" in part.setup.columns;

/** @type {(rows: Row[], amount: (values: Values) => number) => number} */
const sum = (rows, amount) => rows.reduce((total, { values }) => total + amount(values), 0);

/** @type {(part: any, title: string) => string} */
const titled = (part, title) => `${part.label}: ${title}`;

/**
 * Fish taken at a fence are mostly taken for the same purpose, and counted in the same way, as the last.
 * @param {any} part
 */
export function openRemoval(part) {
  const { purpose, counted } = part.rows("removals").at(-1)?.values ?? {};
  const columns = typedColumns(part.setup, "removals").filter(({ name }) => name !== "adipose" || part.uses("adipose"));
  openForm(part, titled(part, "fish removed"), { kind: "removals", columns, start: { purpose, counted, count: 1 }, needs: "removed" });
}

/**
 * @param {any} part
 * @param {string | undefined} species its name, where the sheet has several
 */
function speciesPad(part, species) {
  /** @type {{element: HTMLElement, refresh: () => void}[]} */
  const buttons = [];
  /** @type {Row[]} */
  let rows = [];

  /** @type {(words: {label: string, detail?: string}, style: string, pressed: (event: Event) => unknown, fish: () => number) => HTMLElement} */
  function counting(words, style, pressed, fish) {
    const { element, show } = tallyButton({ ...words, species }, pressed, `tally ${style}`);
    buttons.push({ element, refresh: () => show(fish()) });
    return element;
  }

  /** @type {(texts: Values) => (event: Event) => Promise<void>} */
  const tap = (texts) => async ({ currentTarget }) => {
    if (await part.add([part.read(texts)])) flash(currentTarget);
  };

  /** @type {(sex: string, adipose: string) => HTMLElement} */
  function goingUp(sex, adipose) {
    const [isClipped, bySex] = [adipose === "clipped", isSexed(part)];
    const fin = adipose && (isClipped ? "clipped" : "unclipped");
    const detail = fin || (sex ? "up" : bySex ? "not sexed" : "");
    /** @param {Values} values */
    const fish = (values) => {
      const isOfSex = !bySex || (SEXES.includes(values.sex) ? values.sex : "") === sex;
      const hasFin = !adipose || (isClipped ? part.setup.limits.clipped : [adipose]).includes(values.adipose);
      return isOfSex && hasFin ? values.upstream : 0;
    };
    const style = `${sex === "jack" ? "male" : sex || "up long"} ${isClipped ? "clipped" : ""}`;
    return counting({ label: capital(sex || "up"), detail }, style, tap({ sex, adipose, upstream: 1 }), () => sum(rows, fish));
  }

  const fins = part.uses("adipose") ? ["present", "clipped"] : [""];
  const lines = [[
    ...fins.map((fin) => goingUp("", fin)),
    counting({ label: "Down" }, "found", tap({ upstream: 0, downstream: 1 }), () => sum(rows, ({ downstream }) => downstream ?? 0)),
    takesRemovals(part) && counting({ label: "Removed" }, "removed long", () => openRemoval(part), () => sum(part.rows("removals"), ({ count }) => count)),
  ]];
  if (isSexed(part)) lines.push(...fins.map((fin) => SEXES.map((sex) => goingUp(sex, fin))));

  /** @type {Column[]} */
  const columns = part.columns();
  const openSeveral = () => openForm(part, titled(part, "several fish"), { columns, start: repeatedOwnFields(part), focus: "upstream" });
  const named = (/** @type {string} */ label) => ({ "aria-label": species && `${species}: ${label}` });
  const none = button("None passed", () => part.add([part.read({ upstream: 0 })], "None passed"), named("None passed"));
  const net = h("small");
  const head = h("div", { class: "species-head" }, h("h2", {}, part.label, net), none, button("Several", openSeveral, named("Several")));

  function refresh() {
    rows = part.rows();
    for (const each of buttons) each.refresh();
    net.textContent = rows.length ? ` net ${number(sum(rows, netOf))}` : " not counted";
    none.classList.toggle("spent", rows.length > 0);
  }

  return { element: h("section", { class: "species-pad" }, head, lines.map((line) => h("div", { class: "species-buttons" }, line))), refresh };
}

/** @param {any} sheet a SpeciesSheet */
export function fenceButtons(sheet) {
  const { parts } = sheet;
  const pads = parts.map((/** @type {any} */ part) => speciesPad(part, sheet.species.length > 1 ? part.label : undefined));
  const summary = h("p", { class: "day-so-far" });
  /** @param {any} part */
  const ofTheDay = (part) => `${part.label} ${number(sum(part.season.records.onDay("passage", part.place), netOf))}`;
  return {
    element: h("div", { class: parts.length > 1 ? "" : "one-species" }, pads.map((/** @type {any} */ { element }) => element)),
    summary,
    refresh() {
      for (const pad of pads) pad.refresh();
      fill(summary, "Day’s net, as this device knows it: ", h("b", {}, parts.map(ofTheDay).join(", ")));
    },
  };
}
