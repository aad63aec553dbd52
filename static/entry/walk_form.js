// A walk's two ways of working: a form for its totals, and buttons to tally as the crew goes. Both change one draft.

import { warnings } from "./checks.js";
import { control } from "./controls.js";
import { cue } from "./cues.js";
import { button, field, fill, h, notice, oneAtATime, select } from "./dom.js";
import { sendingState } from "./species_state.js";
import { sayMissed } from "./status_bar.js";
import { flash, tallyButton } from "./tally_button.js";
import { SHARED, WALK_COUNTS, countsInWords, fieldName, hasCount, speciesColumns } from "./walk_sheet.js";
import { capital, isBlank, number } from "./words.js";

/** @import { Column, Row, Values } from "./sheet_types.js" */

/** @type {Record<string, string>} */
const SHORT_LABELS = { live: "Live", holding: "Of them holding", live_jacks: "Jacks", dead: "New dead", new_redds: "New redds", observer_efficiency: "Efficiency" };
const VISIBILITIES = ["good", "fair", "poor"];
const FISH_A_TAP = [1, 10, 100];
const HELP =
  "Enter 0 if you looked and saw none. A blank is “not counted”. Live adults include those holding, but not jacks. " +
  "Leave efficiency (0 to 1) blank to use the plan’s.";

/** @type {{label: string, detail: string, adds: string[], style: string, shown: (values: Values) => unknown}[]} */
const BUTTONS = [
  { label: "Live", detail: "spawning", adds: ["live"], style: "female long", shown: ({ live, holding }) => (holding ? live - holding : live) },
  { label: "Live", detail: "holding", adds: ["live", "holding"], style: "female long", shown: ({ holding }) => holding },
  { label: "Jack", detail: "", adds: ["live_jacks"], style: "male", shown: ({ live_jacks }) => live_jacks },
  { label: "Dead", detail: "", adds: ["dead"], style: "", shown: ({ dead }) => dead },
  { label: "Redd", detail: "", adds: ["new_redds"], style: "found", shown: ({ new_redds }) => new_redds },
];

/**
 * @param {any} walk
 * @param {any} part
 * @param {HTMLElement} badge
 */
function showState(walk, part, badge) {
  const saved = part.rows().length ? sendingState(part.season, part.rows()) : ["", "Not counted"];
  const [level, words] = walk.changeFor(part) ? ["bad", "Not saved"] : saved;
  Object.assign(badge, { className: `badge ${level}`, textContent: words });
}

/**
 * @param {any} walk
 * @param {any} part
 */
function speciesFields(walk, part) {
  const badge = h("span");
  /** @param {Column} column */
  const input = (column) => {
    const [name, label] = [fieldName(part, column.name), SHORT_LABELS[column.name]];
    if (!label) return h("div", { class: "entry-fields whole" }, control(part, { ...column, name }));
    const inputmode = WALK_COUNTS.includes(column.name) ? "numeric" : "decimal";
    return field(label, h("input", { name, inputmode, "aria-label": `${part.label}, ${label.toLowerCase()}` }));
  };
  const element = h("fieldset", { class: "walk-species" }, h("legend", {}, part.label, " ", badge), h("div", {}, speciesColumns(part).map(input)));
  return { element, refresh: () => showState(walk, part, badge) };
}

/**
 * @param {any} walk
 * @param {any} part
 * @param {() => number} fishATap
 */
function speciesButtons(walk, part, fishATap) {
  const [badge, live] = [h("span"), h("span")];
  const none = button("None seen", () => walk.tally(part, [], 0), { "aria-label": `${part.label}: none seen` });
  // A set-up that an earlier release fetched has no jacks or holding fish.
  const kinds = BUTTONS.filter(({ adds }) => adds.every((name) => name in part.setup.columns.walks));
  const buttons = kinds.map((kind) => {
    const pressed = (/** @type {Event} */ { currentTarget }) => {
      walk.tally(part, kind.adds, fishATap());
      flash(currentTarget);
    };
    return { ...kind, ...tallyButton({ ...kind, species: part.label }, pressed, `tally ${kind.style}`) };
  });
  const head = h("div", { class: "species-head" }, h("h2", {}, part.label, live, " ", badge), none);

  function refresh() {
    const values = walk.valuesOf(part);
    for (const { show, shown } of buttons) show(shown(values));
    live.textContent = isBlank(values.live) ? "" : ` ${number(values.live)} live`;
    none.classList.toggle("spent", hasCount(values));
    showState(walk, part, badge);
  }

  return { element: h("section", { class: "species-pad" }, head, h("div", { class: "species-buttons" }, buttons.map(({ element }) => element))), refresh };
}

/** @param {any} walk */
function sharedFields({ setup }) {
  /** @type {(words: string[], name: string) => HTMLElement} */
  const choice = (words, name) => select([["", "Not recorded"], ...words.map((word) => [word, capital(word.replace("_", " "))])], "", { name });
  return h(
    "div",
    { class: "entry-fields" },
    field("Visibility", choice(VISIBILITIES, "visibility")),
    field("How", choice(setup.columns.walks.how.choices, "how")),
    field("Share of the reach (0 to 1)", h("input", { name: "share_surveyed", inputmode: "decimal", placeholder: "1" })),
    field("Aircraft", choice(setup.columns.walks.aircraft?.choices ?? [], "aircraft")),
    field("Notes", h("textarea", { name: "notes", rows: 1 })),
  );
}

/**
 * A species' warnings, and any second count of it that another device made.
 * @param {any} walk
 * @param {any} part
 */
function speciesWarnings(walk, part) {
  const id = walk.rowOf(part)?.id;
  const found = warnings(part.season, { id, kind: "walks", values: walk.valuesOf(part) });
  /** @param {Row} row */
  const another = (row) =>
    notice("warning", `${part.label}: this sheet also has a count of ${countsInWords(row.values)}, which is used too. `, button("Delete that count", () => part.remove(row)));
  return [
    ...found.map((/** @type {{message: string}} */ { message }) => notice("warning", `${part.label}: ${message}`)),
    ...part.rows().filter((/** @type {Row} */ row) => row.id !== id).map(another),
  ];
}

/** The buttons that say how many fish a tap stands for, as when a school is judged by tens. */
function fishATapChoice() {
  let chosen = FISH_A_TAP[0];
  /** @type {HTMLElement[]} */
  const buttons = FISH_A_TAP.map((fish) => button(`+${fish}`, () => choose(fish), { "aria-label": `Each tap counts ${fish}` }));
  /** @param {number} fish */
  function choose(fish) {
    chosen = fish;
    buttons.forEach((each, at) => each.setAttribute("aria-pressed", String(FISH_A_TAP[at] === fish)));
  }
  choose(chosen);
  return { element: h("div", { class: "fish-a-tap" }, h("span", {}, "Each tap"), buttons), get: () => chosen };
}

/**
 * @param {any} walk a WalkSheet
 * @param {boolean} onButtons
 */
export function walkForm(walk, onButtons) {
  const [refusals, found] = [h("div", { class: "findings", "aria-live": "polite" }), h("div", { class: "findings", "aria-live": "polite" })];
  const fishATap = fishATapChoice();
  /** @type {{element: HTMLElement, refresh: () => void}[]} */
  const lines = walk.parts.map((/** @type {any} */ part) => (onButtons ? speciesButtons(walk, part, fishATap.get) : speciesFields(walk, part)));

  /** @param {Event} event */
  function typed({ target }) {
    const { name, value } = /** @type {HTMLInputElement} */ (target);
    fill(refusals);
    walk.type(name, value);
  }

  const showProblems = (/** @type {string[]} */ problems) => fill(refusals, problems.map((problem) => notice("problem", problem)));
  showProblems(walk.draft?.problems ?? []);

  const save = oneAtATime(async () => {
    const problems = await walk.save();
    showProblems(problems);
    if (problems.length && onButtons) sayMissed(walk, `NOT saved: ${problems[0]}`);
    else if (problems.length) cue(walk.preferences, "refused");
    // On a phone, the form is longer than the screen and its confirmation is above it.
    else if (!onButtons) form.closest(".work")?.querySelector(".status-bar")?.scrollIntoView({ block: "center" });
  });

  function refresh() {
    walk.followOwnChange();
    const visibility = form.elements.visibility;
    const recorded = walk.textOf("visibility");
    if (![...visibility.options].some(({ value }) => value === recorded)) visibility.append(h("option", { value: recorded }, recorded));
    form.elements.aircraft.closest("label").hidden = walk.textOf("how") !== "aerial";
    const ofSpecies = onButtons ? [] : walk.parts.flatMap((/** @type {any} */ part) => speciesColumns(part).map(({ name }) => fieldName(part, name)));
    for (const name of [...SHARED, ...ofSpecies]) {
      const input = form.elements[name];
      if (input && input.value !== walk.textOf(name)) input.value = walk.textOf(name);
    }
    for (const line of lines) line.refresh();
    /** @type {HTMLElement[]} */
    const notices = walk.parts.flatMap((/** @type {any} */ part) => speciesWarnings(walk, part));
    if (found.textContent !== notices.map(({ textContent }) => textContent).join("")) fill(found, notices);
  }

  const saveAbove = button("Save", save, { class: "primary" });
  const counts = lines.map(({ element }) => element);
  const form = h(
    "form",
    { class: onButtons ? "record-form walk" : "record-form walk card", autocomplete: "off", novalidate: true, oninput: typed, onsubmit: save },
    !onButtons && [counts, h("p", { class: "help" }, HELP)],
    sharedFields(walk),
    found,
    h("div", { class: "form-foot" }, refusals, h("div", { class: "actions" }, h("button", { class: "primary" }, onButtons ? "Save the walk" : "Save"))),
  );
  // The pad takes every touch for a press, so the shared fields lie below it.
  if (!onButtons) return { element: form, refresh };
  fishATap.element.append(saveAbove);
  return { element: h("div", {}, counts), summary: fishATap.element, below: form, refresh };
}
