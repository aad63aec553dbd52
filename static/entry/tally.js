// The phone's way of working: one tap for an unmarked carcass, and a short form for any other fish.

import { button, h } from "./dom.js";
import { openForm } from "./form.js";
import { nextNumber, secondTagFor } from "./numbers.js";
import { repeatedOwnFields, repeatedTissues } from "./repeats.js";
import { givesTwoTags, releasesOf } from "./tags.js";
import { flash, tallyButton } from "./tally_button.js";
import { capital } from "./words.js";

const SEXES = ["male", "female", "jack", "unknown"];
const OF_A_TAG = ["tag", "second_tag", "mark", "tagged_in", "disposition"];
const OF_ONE_FISH = [...OF_A_TAG, "sample", "head", "otolith_taken", "dna_taken"];
const HEAD_START = 200; // of a sheet's first two kinds, so that a season's first fish do not rearrange the buttons

/** A button that shows how many of the sheet's fish it stands for. */
function countingButton(label, detail, counts, pressed, style = "") {
  const { element, show } = tallyButton({ label, detail }, pressed, style);
  return { element, refresh: (rows) => show(rows.reduce((sum, { values }) => sum + counts(values), 0)) };
}

const fish = (wanted) => (values) => (wanted(values) ? values.count : 0);
const tallyStyle = (sex, isMain) => `tally ${sex === "jack" ? "male" : sex} ${isMain ? "main" : ""}`;

function oneTap(sheet, texts) {
  return async ({ currentTarget }) => {
    if (await sheet.add([sheet.read({ ...sheet.usual, ...texts })])) flash(currentTarget);
  };
}

function fishForm(sheet, title, start, { without = [], first = [], ...options } = {}) {
  const columns = sheet.columns().filter(({ name }) => !without.includes(name));
  columns.sort((a, b) => first.includes(b.name) - first.includes(a.name));
  const repeated = { ...repeatedOwnFields(sheet), ...repeatedTissues(sheet, Boolean(start.sample)) };
  const offered = ["tag", "second_tag", "sample", "head"].filter((name) => name in start);
  return openForm(sheet, title, { columns, start: { ...sheet.usual, ...repeated, ...start }, offered, ...options });
}

const firstLength = (sheet) => sheet.columns().find(({ name }) => name.endsWith("length_mm"))?.name;

/** The carcasses that are one tap each, the two that are usually commonest first. */
export function unmarkedKinds(sheet) {
  const [female, ...others] = sheet.uses("spawned") ? [100, 50, 0, null].map((spawned) => ({ sex: "female", spawned })) : [{ sex: "female" }];
  return [{ sex: "male" }, female, ...others, { sex: "jack" }, { sex: "unknown" }];
}

const isOfKind = ({ sex, spawned }, kind) => sex === kind.sex && (kind.spawned === undefined || spawned === kind.spawned);

function commonestTwo(kinds, seen) {
  const scores = new Map(kinds.map((kind, at) => [kind, seen(kind) + (at < 2 ? HEAD_START : 0)]));
  return [...kinds].sort((a, b) => scores.get(b) - scores.get(a)).slice(0, 2);
}

function pitchButtons(sheet) {
  const kinds = unmarkedKinds(sheet);
  const soFar = sheet.setup.so_far?.unmarked ?? [];
  const commonest = commonestTwo(kinds, (kind) => soFar.reduce((sum, [sex, spawned, count]) => sum + (isOfKind({ sex, spawned }, kind) ? count : 0), 0));
  const detailOf = ({ sex, spawned }) => (sex === "unknown" ? "sex" : spawned === null ? "not checked" : spawned !== undefined && `${spawned}% spawned`);
  const tallies = kinds.map((kind) => {
    const counts = fish((values) => values.mark === "none" && isOfKind(values, kind));
    return countingButton(capital(kind.sex), detailOf(kind), counts, oneTap(sheet, kind), tallyStyle(kind.sex, commonest.includes(kind)));
  });
  const next = (column) => (sheet.uses(column) ? nextNumber(sheet, column) : "");
  // Each form runs in the order of the work: a tag is read first, and a carcass with none has its tag's fields out of the way.
  const carcass = (title, start, options = { folded: [...OF_A_TAG, "gear", "notes"] }) =>
    fishForm(sheet, title, start, { without: ["count"], offers: ["tag", !("sample" in start) && "sample"], ...options });
  const tagged = (focus) => carcass("Tagged carcass", { mark: "tag" }, { first: ["tag", "second_tag"], folded: ["gear", "notes"], focus });
  const forms = [
    sheet.setup.has_tags !== false && countingButton("Tagged", "", fish(({ mark }) => mark !== "none"), () => tagged("tag"), "primary"),
    sheet.uses("adipose") &&
      countingButton("Clipped", "", fish(({ adipose }) => sheet.setup.limits.clipped.includes(adipose)), () => carcass("Clipped carcass", { adipose: "clipped", head: next("head") })),
    countingButton("Sampled", "", fish(({ sample }) => sample), () => carcass("Sampled carcass", { sample: next("sample") })),
    { element: button("Several", () => fishForm(sheet, "Several carcasses alike", { count: "" }, { without: OF_ONE_FISH, needs: "count" })) },
  ];
  return { tallies, forms, formForScan: () => tagged() };
}

function taggingButtons(sheet) {
  const offers = ["second_tag", "sample"];
  const tagOne = (sex) => () => {
    const tag = nextNumber(sheet, "tag");
    const second = givesTwoTags(sheet) && sheet.uses("second_tag") && { second_tag: secondTagFor(sheet, tag) };
    fishForm(sheet, `Tag: ${sex}`, { sex, tag, ...second }, { without: ["set", "sex", "fate", "count", "head"], offers, focus: tag ? firstLength(sheet) : "tag" });
  };
  const tallies = SEXES.map((sex, at) =>
    countingButton(capital(sex), "to tag", fish((values) => values.sex === sex && values.fate === "tagged"), tagOne(sex), tallyStyle(sex, at < 2)));
  const other = (title, fate, without, focus) => fishForm(sheet, title, { fate }, { without: ["set", "fate", ...without], focus });
  const recapture = (focus) => other("Tagged fish caught again", "recaptured", ["count", "head"], focus);
  const ofFate = (label, fate, pressed) => countingButton(label, "", fish((values) => values.fate === fate), pressed);
  const forms = [
    ofFate("Recapture", "recaptured", () => recapture("tag")),
    ofFate("Killed", "killed", () => other("Fish killed", "killed", ["tag", "second_tag", "condition"])),
    ofFate("Let go", "released", () => other("Let go untagged", "released", ["tag", "second_tag", "head"])),
  ];
  const formForScan = (code) =>
    sheet.hasSets && releasesOf(sheet.season.records, code).length ? recapture() : fishForm(sheet, "Tag a fish", {}, { without: ["set", "fate", "count", "head"], offers });
  return { tallies, forms: sheet.setup.live_tagging ? forms : [], formForScan };
}

function resurveyButtons(sheet) {
  const kinds = [["male", 0], ["female", 0], ["male", 1], ["female", 1], ["jack", 1], ["jack", 0], ["unknown", 0], ["unknown", 1]];
  const tallies = kinds.map(([sex, tags_found], at) => {
    const counts = (values) => (values.sex !== sex ? 0 : tags_found ? values.tags_found : values.examined - values.tags_found);
    const style = tags_found ? "tally found" : tallyStyle(sex, at < 2);
    return countingButton(capital(sex), tags_found ? "tag found" : "no tag", counts, oneTap(sheet, { sex, examined: 1, tags_found }), style);
  });
  const numbered = (focus) => fishForm(sheet, "Tag found, with its number", { examined: 1, tags_found: 1 }, { without: ["examined", "tags_found"], focus });
  const forms = [
    sheet.uses("tag_numbers") && { element: button("Numbered tag", () => numbered("tag_numbers"), { class: "primary" }) },
    { element: button("Several", () => fishForm(sheet, "Several carcasses", {})) },
  ];
  return { tallies, forms, formForScan: () => numbered() };
}

const BUTTONS = { recoveries: pitchButtons, tagging: taggingButtons, resurveys: resurveyButtons };

export function tally(sheet) {
  const { tallies, forms, formForScan } = BUTTONS[sheet.kind](sheet);
  const buttons = tallies.map(({ element }) => element);
  const isMain = (element) => element.classList.contains("main");
  const others = h("div", { class: "other-tallies" }, buttons.filter((element) => !isMain(element)));
  return {
    element: h("div", { class: "tallies" }, buttons.filter(isMain), others, h("div", { class: "fish-forms" }, forms.map((form) => form.element))),
    refresh: (rows) => [...tallies, ...forms].forEach(({ refresh }) => refresh?.(rows)),
    formForScan,
  };
}
