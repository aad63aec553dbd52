// Which field of a fish a scanned code belongs in, and where the cursor goes next.

import { LABEL_FIELDS, isUntyped, setText } from "./controls.js";
import { isPitCode } from "./numbers.js";
import { samplesTaggedFish } from "./repeats.js";
import { listedTags, releasesOf, tagsOn } from "./tags.js";

/** @import { OpenSheet, Values } from "./sheet_types.js" */

/** @type {(code: string) => string} */
export const shapeOf = (code) => code.replace(/\d/g, "0");

/**
 * The fields that take a barcode other than a tag: the sample, the head label, and a program's own text about a fish.
 * @type {(sheet: OpenSheet) => string[]}
 */
export function labelFields({ setup, kind }) {
  const columns = setup.columns[kind];
  if (!columns.tag) return LABEL_FIELDS;
  const own = Object.values(columns).filter(({ name }) => name.startsWith("own:"));
  const texts = own.filter((column) => column.kind === "text" && !column.choices.length && !column.is_position);
  return [...LABEL_FIELDS, ...texts.map(({ name }) => name)];
}

/** @type {(form: HTMLFormElement, names: string[]) => HTMLInputElement[]} */
const inputsNamed = (form, names) => names.flatMap((name) => [...form.querySelectorAll("input")].filter((input) => input.name === name));

/** @type {(input: HTMLInputElement) => boolean} */
const isScanned = ({ value, dataset }) => value !== "" && value === dataset.scanned;

/**
 * How well a code fits the numbers of a field: 0 if its shape differs, and more for each leading character that it shares.
 * @type {(sheet: OpenSheet, input: HTMLInputElement, code: string) => number}
 */
function likeness(sheet, { name, value }, code) {
  const { records } = sheet.season;
  const isLabel = labelFields(sheet).includes(name);
  const earlier = isLabel ? records.all(sheet.kind).filter(({ values }) => values[name]) : records.numbered("tagging", "tag");
  const example = value || earlier.at(-1)?.values[name] || "";
  if (shapeOf(example) !== shapeOf(code)) return 0;
  let shared = 0;
  while (shared < code.length && example[shared] === code[shared]) shared += 1;
  return 1 + shared;
}

/**
 * The label's field that a code belongs in; none if it is more likely a tag.
 * @type {(sheet: OpenSheet, form: HTMLFormElement, code: string) => HTMLInputElement | undefined}
 */
function labelFieldFor(sheet, form, code) {
  if (isPitCode(code)) return undefined;
  const [labels, tags] = [inputsNamed(form, labelFields(sheet)), inputsNamed(form, ["tag", "second_tag"])];
  const chosen = labels.find((input) => input === document.activeElement) ?? labels.find(({ value }) => value === code);
  if (chosen) return chosen;
  if (releasesOf(sheet.season.records, code).length || tags.some((input) => input === document.activeElement)) return undefined;

  const fit = (/** @type {HTMLInputElement} */ input) => likeness(sheet, input, code);
  // A program's own text may hold words, so it draws only a code like its last.
  const free = labels.filter((input) => !isScanned(input) && (LABEL_FIELDS.includes(input.name) || fit(input) > 0));
  const [best] = free.sort((a, b) => fit(b) - fit(a));
  const fitsTags = Math.max(0, ...tags.map(fit));
  if (!best || fit(best) > fitsTags) return best;
  const wantsATag = tags.some((input) => !input.closest("details:not([open])")) && tags.every(({ value }) => !value);
  return fitsTags || wantsATag ? undefined : best;
}

/**
 * A tag is refused rather than put over an earlier scan.
 * @type {(form: HTMLFormElement, code: string) => HTMLInputElement | undefined}
 */
function tagFieldFor(form, code) {
  const tags = inputsNamed(form, ["tag", "second_tag"]);
  const free = tags.filter((input) => !isScanned(input));
  return (
    tags.find(({ value }) => value === code) ??
    free.find((input) => input === document.activeElement) ??
    free.find((input) => isUntyped(input) && (!input.value || input.value.length === code.length)) ??
    free[0]
  );
}

/**
 * Puts a code where it belongs, and returns that field; or none if there is no room for it.
 * @type {(sheet: OpenSheet, form: HTMLFormElement, code: string) => HTMLInputElement | undefined}
 */
export function putScan(sheet, form, code) {
  const [list] = inputsNamed(form, ["tag_numbers"]);
  if (list) {
    setText(list, [...new Set([...listedTags(list.value), code])].join(";"));
    return list;
  }
  const input = labelFieldFor(sheet, form, code) ?? tagFieldFor(form, code);
  if (!input) return undefined;
  input.closest("details")?.setAttribute("open", "");
  input.dataset.scanned = code;
  setText(input, code);
  return input;
}

/**
 * The control after a label, or else the button that saves. A label never saves the fish by itself.
 * @type {(form: HTMLFormElement, label: HTMLInputElement) => HTMLElement | null}
 */
export function controlAfter(form, label) {
  const inputs = [...form.querySelectorAll("input")];
  const later = inputs.slice(inputs.indexOf(label) + 1).filter((input) => !input.matches(":disabled, details:not([open]) *"));
  const [next] = later;
  // Of a row of choices, it is the chosen one that takes the focus.
  return later.find(({ name, checked }) => name === next.name && checked) ?? next ?? form.querySelector(".primary");
}

/**
 * The control that a fish still needs after its tag is scanned, if any. With none, the scanner's Enter saves it.
 * @type {(sheet: OpenSheet, form: HTMLFormElement, values: Values) => HTMLElement | null}
 */
export function neededAfterScan(sheet, form, values) {
  /** @type {(selector: string) => HTMLInputElement | null} */
  const find = (selector) => form.querySelector(selector);
  const isMeasured = Object.keys(values).some((name) => name.endsWith("length_mm") && values[name] !== null);
  if (!values.sex) return find('[name="sex"]');
  if (values.fate === "tagged" && !isMeasured && find('[name$="length_mm"]')) return find('[name$="length_mm"]');
  if ("examined" in values && values.examined === null) return find('[name="examined"]');
  const [emptyTag] = inputsNamed(form, ["tag", "second_tag"]).filter(({ value }) => !value);
  if (emptyTag) return emptyTag;
  const [sample] = inputsNamed(form, ["sample"]);
  const isSampled = sample && (sample.value || (values.fate !== "recaptured" && samplesTaggedFish(sheet)));
  if (isSampled && isUntyped(sample)) return sample;
  // A reader goes on reading a fish that lies beside it.
  const wasReadToday = tagsOn(values).some((tag) => sheet.season.records.withNumber(sheet.kind, "tag", tag).some((other) => other.values.date === values.date));
  return wasReadToday ? find('[name="tag"]') : null;
}
