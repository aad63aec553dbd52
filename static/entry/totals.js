// Running totals by sex, to check against the foot of the paper sheet.

import { fill, h, scrolling } from "./dom.js";
import { capital, choiceLabel, number } from "./words.js";

const SEXES = ["male", "female", "jack", "unknown"];

const fish = (wanted) => (values) => (wanted(values) ? values.count : 0);
const fate = (name) => [choiceLabel(name), fish((values) => values.fate === name)];
const spawned = (share) => [`${share}% spawned`, fish((values) => values.spawned === share), "detail"];
const DETAILS = [
  ["Clipped", fish((values) => values.adipose === "clipped" || values.adipose === "partial"), "detail"],
  ["Sampled", fish((values) => values.sample), "detail"],
];

// A label, what each row adds, and the line's class. A detail is shown only when it has fish.
const LINES = {
  recoveries: [
    ["Unmarked", fish((values) => values.mark === "none")],
    ["Marked", fish((values) => values.mark !== "none")],
    ["All carcasses", fish(() => true), "sum"],
    ...[100, 50, 0].map(spawned),
    ["Left in place", fish((values) => values.disposition === "left"), "detail"],
    ...DETAILS,
  ],
  tagging: [...["tagged", "recaptured", "killed", "released"].map(fate), ["All fish", fish(() => true), "sum"], ...DETAILS],
  resurveys: [["Examined", (values) => values.examined], ["Tags found", (values) => values.tags_found]],
};

function line([label, counts, style], rowsBySex) {
  const bySex = rowsBySex.map((rows) => rows.reduce((sum, { values }) => sum + counts(values), 0));
  const total = bySex.reduce((sum, count) => sum + count);
  if (style === "detail" && !total) return null;
  return h("tr", { class: style }, h("th", { scope: "row" }, label), [...bySex, total].map((count) => h("td", { class: "num" }, number(count))));
}

export function totals(sheet) {
  const body = h("tbody");
  const head = h("tr", {}, h("td"), [...SEXES, "total"].map((name) => h("th", { class: "num", scope: "col" }, name === "unknown" ? h("abbr", { title: "Unknown sex" }, "Unk") : capital(name))));
  return {
    element: h("section", { class: "totals" }, h("h2", {}, "Totals"), scrolling("Totals", h("table", { class: "list" }, h("thead", {}, head), body))),
    refresh(rows) {
      const rowsBySex = SEXES.map((sex) => rows.filter(({ values }) => values.sex === sex));
      fill(body, LINES[sheet.kind].map((each) => line(each, rowsBySex)));
    },
  };
}
