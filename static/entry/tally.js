// The phone's way of working: one tap for an unmarked carcass, and a short form for any other fish.

import { button, fill, h } from "./dom.js";
import { openForm } from "./form.js";
import { UNREADABLE } from "./values.js";
import { capital, number } from "./words.js";

const SEXES = ["male", "female", "jack", "unknown"];
const MARK_FIELDS = ["tag", "mark", "tagged_in", "disposition"];

/** A big button that shows how many of `rows` it stands for. */
function countingButton(label, detail, counts, pressed, style = "") {
  const count = h("b", { "aria-hidden": "true" });
  const element = button([h("span", {}, label, detail && h("small", {}, ` ${detail}`)), count], pressed, { class: `tally ${style}` });
  const refresh = (rows) => fill(count, number(rows.reduce((sum, { values }) => sum + counts(values), 0)));
  return { element, refresh };
}

function oneTap(sheet, texts) {
  return async () => {
    if (await sheet.add([sheet.read({ ...sheet.usual, ...texts })])) navigator.vibrate?.(20);
  };
}

function fishForm(sheet, title, start, { without = [], ...options } = {}) {
  const columns = sheet.columns().filter(({ name }) => !without.includes(name));
  return openForm(sheet, title, { columns, start: { ...sheet.usual, ...start }, ...options });
}

const uncounted = ({ count }) => (Number(count) === 0 ? "Say how many carcasses there are." : "");

const firstLength = (sheet) => sheet.columns().find(({ name }) => name.endsWith("length_mm"))?.name;

/** Adds a button to the form that fills one field. */
function offer(form, name, label, value) {
  const input = form.elements[name];
  const use = () => {
    input.value = value();
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  input?.closest("label").after(button(label, use, { class: "offer" }));
}

function pitchButtons(sheet) {
  const unmarked = (label, detail, texts, style) => {
    const alike = ({ mark, sex, spawned }) => mark === "none" && sex === texts.sex && (texts.spawned === undefined || spawned === texts.spawned);
    return countingButton(label, detail, (values) => (alike(values) ? values.count : 0), oneTap(sheet, texts), style);
  };
  const females = sheet.uses("spawned")
    ? [[100, "100% spawned"], [50, "50% spawned"], [0, "0% spawned"], [null, "not checked"]].map(([spawned, detail]) =>
        unmarked("Female", detail, { sex: "female", spawned }, spawned === 100 ? "female main" : "female"))
    : [unmarked("Female", "", { sex: "female" }, "female main")];
  const tallies = [
    unmarked("Male", "", { sex: "male" }, "male main"),
    females[0],
    unmarked("Jack", "", { sex: "jack" }, females.length > 1 ? "male tall" : "male"),
    ...females.slice(1, 3),
    unmarked("Unknown", "sex", { sex: "unknown" }),
    ...females.slice(3),
  ];
  const carcass = (title, start) => {
    const form = fishForm(sheet, title, start, { without: ["count"] });
    offer(form, "tag", "Number unreadable", () => UNREADABLE);
    if (!start.sample) offer(form, "sample", "Next sample number", () => sheet.next("sample"));
  };
  const forms = [
    button("Tagged", () => carcass("Tagged carcass", { mark: "tag" }), { class: "primary" }),
    sheet.uses("adipose") && button("Clipped", () => carcass("Clipped carcass", { adipose: "clipped", head: sheet.uses("head") ? sheet.next("head") : "" })),
    button("Sampled", () => carcass("Sampled carcass", { sample: sheet.uses("sample") ? sheet.next("sample") : "" })),
    button("Several", () => fishForm(sheet, "Several carcasses alike", { count: "" }, { without: [...MARK_FIELDS, "sample", "head"], lacking: uncounted })),
  ];
  return { tallies, forms };
}

function taggingButtons(sheet) {
  const tagOne = (sex) => () => {
    const tag = sheet.next("tag");
    const form = fishForm(sheet, `Tag: ${sex}`, { sex, tag }, { without: ["set", "sex", "fate", "count", "head"], focus: tag ? firstLength(sheet) : "tag" });
    offer(form, "sample", "Next sample number", () => sheet.next("sample"));
  };
  const tallies = SEXES.map((sex, at) => {
    const counts = (values) => (values.sex === sex && values.fate === "tagged" ? values.count : 0);
    return countingButton(capital(sex), "to tag", counts, tagOne(sex), `${sex === "jack" ? "male" : sex} ${at < 2 ? "main" : ""}`);
  });
  const other = (label, title, fate, without) => button(label, () => fishForm(sheet, title, { fate }, { without: ["set", "fate", ...without] }));
  const forms = [
    other("Recapture", "Tagged fish caught again", "recaptured", ["count", "head"]),
    other("Killed", "Fish killed", "killed", ["tag", "condition"]),
    other("Let go", "Let go untagged", "released", ["tag", "head"]),
  ];
  return { tallies, forms: sheet.setup.live_tagging ? forms : [] };
}

function resurveyButtons(sheet) {
  const tallies = SEXES.flatMap((sex) => {
    const tap = (tags_found) => oneTap(sheet, { sex, examined: 1, tags_found });
    const ofSex = (count) => (values) => (values.sex === sex ? count(values) : 0);
    return [
      countingButton(capital(sex), "no tag", ofSex((values) => values.examined - values.tags_found), tap(0), sex === "jack" ? "male" : sex),
      countingButton(capital(sex), "tag found", ofSex((values) => values.tags_found), tap(1), "found"),
    ];
  });
  return { tallies, forms: [button("Several", () => fishForm(sheet, "Several carcasses", {}))] };
}

const BUTTONS = { recoveries: pitchButtons, tagging: taggingButtons, resurveys: resurveyButtons };

export function tally(sheet) {
  const { tallies, forms } = BUTTONS[sheet.kind](sheet);
  return {
    element: h("div", {}, h("div", { class: "tallies" }, tallies.map(({ element }) => element)), h("div", { class: "fish-forms" }, forms)),
    refresh: (rows) => tallies.forEach(({ refresh }) => refresh(rows)),
  };
}
