// A column's control in a form, with targets big enough for gloves.

import { button, field, h, select } from "./dom.js";
import { choiceLabel } from "./words.js";

/** @import { Column, OpenSheet, Texts } from "./sheet_types.js" */

export const TAG_FIELDS = ["tag", "second_tag", "tag_numbers"];
export const LABEL_FIELDS = ["sample", "head"];
/** @type {Record<string, string[]>} */
const SUGGESTED = { clarity: ["clear", "tea-coloured", "cloudy", "muddy"] }; // for columns that an import may fill with any words
const POSITION_WAIT_MS = 60000; // with no signal, a phone may need a minute to find the satellites

/** @type {(input: HTMLInputElement | HTMLTextAreaElement, text: string) => void} */
export function setText(input, text) {
  input.value = text;
  input.dispatchEvent(new Event("input", { bubbles: true }));
}

/**
 * Fills in a number that the sheet only guesses. The first key or scan replaces it, wherever the cursor is.
 * @type {(input: HTMLInputElement, text: string) => void}
 */
export function offer(input, text) {
  input.value = input.dataset.offer = text;
}

/** @type {(input: HTMLInputElement | HTMLTextAreaElement) => boolean} */
export const isUntyped = ({ value, dataset }) => !value || value === dataset.offer;

/** @param {InputEvent} event */
function replaceOffer({ target, inputType }) {
  const input = /** @type {HTMLInputElement} */ (target);
  if (inputType.startsWith("insert") && inputType !== "insertLineBreak" && isUntyped(input)) input.value = "";
  if (inputType !== "insertLineBreak") delete input.dataset.offer;
}

/** @type {(column: Column, choices: (string | number)[], type: string, chosen: string[]) => HTMLElement} */
function choiceButtons(column, choices, type, chosen) {
  const isHalfWidth = column.kind === "yes_no" && column.name !== "counted";
  const hasRoomForWords = !isHalfWidth && choices.length < 4;
  /** @type {(value: string | number, words: string, name?: string) => HTMLElement} */
  const option = (value, words, name) =>
    h("label", {}, h("input", { type, name: column.name, value, checked: chosen.includes(String(value)), "aria-label": name }), h("span", {}, words));
  const options = choices.map((choice) => option(choice, choiceLabel(choice)));
  if (type === "radio" && !column.required && column.default === null) options.push(option("", hasRoomForWords ? "Not recorded" : "–", "Not recorded"));
  const label = column.name === "counted" ? `${column.label}: were these fish also entered as going up, or seen on a walk?` : column.label;
  return h("fieldset", { class: isHalfWidth ? "entry-choices half" : "entry-choices", "data-column": column.name }, h("legend", {}, label), h("div", {}, options));
}

/** @type {(column: Column, text: string) => HTMLElement} */
function positionField({ name, label }, text) {
  const input = h("input", { name, value: text, placeholder: "Latitude, longitude" });
  const outcome = h("p", { class: "help", "aria-live": "polite" });
  /** @param {GeolocationPosition} position */
  const found = ({ coords }) => {
    setText(input, `${coords.latitude.toFixed(5)}, ${coords.longitude.toFixed(5)}`);
    outcome.textContent = `Within ${Math.round(coords.accuracy)} m.`;
  };
  /** @param {GeolocationPositionError} error */
  const failed = (error) => {
    const isRefused = error.code === error.PERMISSION_DENIED;
    outcome.textContent = isRefused ? "Not allowed. It needs HTTPS, and your leave in the browser." : "Not found. Try again under open sky.";
  };
  const find = () => {
    outcome.textContent = "Finding the position…";
    navigator.geolocation.getCurrentPosition(found, failed, { enableHighAccuracy: true, timeout: POSITION_WAIT_MS });
  };
  return h("div", { class: "position" }, field(label, input), button("Here", find, { class: "offer", "aria-label": `${label}: here` }), outcome);
}

/** @type {(sheet: OpenSheet, column: Column) => string} */
function keypadFor(sheet, { name, kind, minimum }) {
  if (kind === "integer") return "numeric";
  if (kind === "number") return minimum >= 0 ? "decimal" : "text";
  if (!TAG_FIELDS.includes(name)) return "text";
  const example = sheet.season.records.numbered("tagging", "tag").at(-1)?.values[name === "tag_numbers" ? "tag" : name];
  return /^\d+$/.test(example) ? "numeric" : "text";
}

/** @type {(sheet: OpenSheet, column: Column, value?: unknown) => HTMLElement} */
export function control(sheet, column, value) {
  const { name, label, kind } = column;
  const choices = SUGGESTED[name] ?? column.choices;
  const text = String(value ?? column.default ?? "");
  if (name === "scars") return choiceButtons(column, sheet.setup.scars, "checkbox", text.split(";"));
  if (choices.length) {
    // A correction must not erase a value that is not, or is no longer, among the choices.
    const isOther = text && !choices.map(String).includes(text);
    return choiceButtons(column, isOther ? [...choices, text] : choices, "radio", [text]);
  }
  if (name === "tagged_in") {
    const areas = [...new Set(["", ...sheet.setup.areas, text])].map((area) => [area, area || "Not known"]);
    return field("Tagged in, by the secondary mark", select(areas, text, { name }));
  }
  if (name === "notes") return field(label, h("textarea", { name, rows: 1 }, text));
  if (column.is_position) return positionField(column, text);
  const input = h("input", { name, type: kind === "time" ? "time" : "text", value: text, inputmode: keypadFor(sheet, column), autocapitalize: "off", spellcheck: "false" });
  input.addEventListener("beforeinput", replaceOffer);
  input.addEventListener("focus", () => isUntyped(input) && input.select());
  return field(label, input);
}

/** @type {(form: HTMLFormElement) => Texts} */
export function textsOf(form) {
  const data = new FormData(form);
  const names = [...form.elements].map((each) => each.getAttribute("name") ?? "").filter(Boolean);
  return Object.fromEntries(names.map((name) => [name, data.getAll(name).join(";").replaceAll("\r\n", "\n")]));
}
