// From what was typed to a record's values, and what makes them impossible to store.
// The errors mirror surveys/format/rules.py; tests/surveys/entry/test_parity.py holds the two together.

import { listedTags, tagsOn } from "./tags.js";
import { choiceLabel, isBlank } from "./words.js";

export const UNREADABLE = "?";
const OWN_KEYS = { released: "l", partial: "a", ventilated: "e" }; // their first letters are taken
// Letters, because a digit that moved on by itself would cut a count in two: spent, partly, not spawned.
const SPAWNED_KEYS = { 100: "s", 50: "p", 0: "n" };

export const keyOf = (choice) => OWN_KEYS[choice] ?? SPAWNED_KEYS[choice] ?? String(choice)[0];

const error = (code, column, message) => ({ level: "error", code, column, message });
export const warning = (code, message, more) => ({ level: "warning", code, message, ...more });

/** The choice that a key, a word or a label stands for. */
export function choiceFor(choices, text) {
  const typed = text.toLowerCase().replace(/%$/, "");
  const byKey = choices.filter((choice) => keyOf(choice).toLowerCase() === typed);
  const byWord = choices.find((choice) => [String(choice), choiceLabel(choice)].some((word) => [typed, text.toLowerCase()].includes(word.toLowerCase())));
  return byWord ?? (byKey.length === 1 ? byKey[0] : undefined);
}

function scarsFor(scars, text) {
  const words = text.toLowerCase().split(/[;,\s]+/).filter(Boolean);
  const isKeys = (word) => [...word].every((key) => choiceFor(scars, key));
  const parts = words.flatMap((word) => (!scars.includes(word) && isKeys(word) ? [...word] : word));
  return [...new Set(parts.map((part) => choiceFor(scars, part) ?? part))].join(";");
}

function parse(setup, column, text) {
  if (column.choices.length) return choiceFor(column.choices, text) ?? text;
  if (column.name === "scars") return scarsFor(setup.scars, text);
  if (column.name === "tag_numbers") return listedTags(text.replace(/\s+/g, ";")).join(";");
  if (column.kind === "time") return text.replace(/^(\d\d?):?(\d\d)$/, (_, hour, minute) => `${hour.padStart(2, "0")}:${minute}`);
  if (column.kind === "integer" && /^\d{1,3}(,\d{3})+$/.test(text)) return Number(text.replaceAll(",", ""));
  if (column.kind === "integer" && /\.\d{3}/.test(text)) return text; // 1.000 is a thousand to some people and one to others
  if (column.kind === "number" && /^-?\d+,\d\d?$/.test(text)) return Number(text.replace(",", "."));
  if (column.kind === "integer" || column.kind === "number") return /^-?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : text;
  return text;
}

/** A value for every column of `kind`. Text that cannot be read stays text, for `errors` to name. */
export function readValues(setup, kind, texts) {
  const values = {};
  for (const column of Object.values(setup.columns[kind])) {
    const text = String(texts[column.name] ?? "").trim();
    values[column.name] = text ? parse(setup, column, text) : (column.default ?? (["text", "yes_no"].includes(column.kind) ? "" : null));
  }
  if (kind === "recoveries" && tagsOn(values).length && isBlank(texts.mark)) values.mark = "tag";
  for (const name of ["tag", "second_tag"]) if (values[name] === UNREADABLE) values[name] = "";
  if (values.tag_numbers && isBlank(texts.tags_found)) values.tags_found = listedTags(values.tag_numbers).length;
  return values;
}

function isDate(text) {
  return /^(1[89]|2[01])\d\d-\d\d-\d\d$|^2200-/.test(text) && new Date(text).toJSON()?.slice(0, 10) === text;
}

function isPosition(text) {
  const [, latitude, longitude] = text.match(/^(-?\d+(?:\.\d+)?)\s*[, ]\s*(-?\d+(?:\.\d+)?)$/) ?? [];
  return Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180;
}

function valueProblem({ kind, required, choices, minimum, maximum, max_length, is_position }, value) {
  if (isBlank(value)) return required ? "is needed" : "";
  if (choices.length) return choices.includes(value) ? "" : `is one of ${choices.join(", ")}, not “${value}”`;
  if (is_position) return isPosition(value) ? "" : `is a latitude and a longitude, like 49.25, -123.1, not “${value}”`;
  if (kind === "text") return [...value].length > max_length ? `is longer than ${max_length} characters` : "";
  if (kind === "date") return isDate(value) ? "" : `is a date like 2026-09-20, not “${value}”`;
  if (kind === "time") return /^([01]\d|2[0-3])(:[0-5]\d){1,2}$/.test(value) ? "" : `is a time like 08:30, not “${value}”`;
  if (typeof value !== "number") return kind === "integer" ? `is a number written in digits alone, not “${value}”` : `is a number, not “${value}”`;
  if (kind === "integer" && !Number.isInteger(value)) return `is a whole number, not ${value}`;
  return value < minimum || value > maximum ? `must be from ${minimum} to ${maximum}` : "";
}

function* rowErrors(setup, kind, values) {
  const label = ["tag", "second_tag", "sample", "head"].find((name) => values[name])?.replace("_", " ");
  const [tag] = tagsOn(values);
  if (label && "count" in values && values.count !== 1) {
    yield error("labelled_tally", "count", `A row with a ${label} number is one fish, but the count is ${values.count}.`);
  }
  for (const scar of values.scars ? values.scars.split(";") : []) {
    if (!setup.scars.includes(scar)) yield error("invalid_value", "scars", `A scar is one of ${setup.scars.join(", ")}, not “${scar}”.`);
  }
  if (tag && values.mark === "none") yield error("tag_without_mark", "mark", `The carcass has tag ${tag}, but its mark is none.`);
  if (values.disposition === "left" && !tag) {
    yield error("left_without_tag", "disposition", "A carcass left in place needs a tag number, or it would be counted again.");
  }
  if (values.tags_found > values.examined) yield error("more_tags_than_carcasses", "tags_found", "There are more tags than carcasses.");
  if (listedTags(values.tag_numbers).length > (values.tags_found ?? 0)) yield error("more_numbers_than_tags", "tag_numbers", "There are more tag numbers than tags found.");
  if (values.holding > (values.live ?? 0)) yield error("more_holding_than_live", "holding", "There are more holding than live. Live includes those holding.");
  const [, total, freshwater] = values.age?.match(/^([1-9]\d?)\.(\d)$/) ?? [];
  if (values.age && !(Number(freshwater) <= Number(total))) yield error("invalid_age", "age", "Write the age as total.freshwater, like 4.2.");
  if (values.tagged_in && !setup.reaches.some((reach) => reach.area === values.tagged_in)) {
    yield error("unknown_area", "tagged_in", `This season has no area “${values.tagged_in}”.`);
  }
}

export function errors(setup, kind, values) {
  const found = Object.values(setup.columns[kind]).flatMap((column) => {
    const problem = valueProblem(column, values[column.name]);
    return problem ? [error("invalid_value", column.name, `${column.label} ${problem}.`)] : [];
  });
  return found.length ? found : [...rowErrors(setup, kind, values)];
}
