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

const [up, down] = [(values) => values.upstream ?? 0, (values) => values.downstream ?? 0];
const PASSAGE = [
  ["Up", up],
  ["Down", down],
  ["Net", (values) => up(values) - down(values), "sum"],
  ["Clipped, up", (values) => (["clipped", "partial"].includes(values.adipose) ? up(values) : 0), "detail"],
  ["Removed", fish((values) => values.purpose), "detail"],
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
  passage: PASSAGE,
  removals: [["Removed", fish(() => true), "sum"]],
};

const linesOf = ({ kind, setup }) => (LINES[kind] ?? []).filter(([label]) => setup.has_tags !== false || !["Unmarked", "Marked"].includes(label));

// What each row adds to all the fish, and to those with tags.
const IN_SIGHT = {
  recoveries: [fish(() => true), fish((values) => values.mark !== "none")],
  tagging: [fish(() => true), fish((values) => values.fate === "tagged")],
  resurveys: [(values) => values.examined, (values) => values.tags_found],
};

function line([label, counts, style], rowsBySex) {
  const bySex = rowsBySex.map((rows) => rows.reduce((sum, { values }) => sum + counts(values), 0));
  const total = bySex.reduce((sum, count) => sum + count);
  if (style === "detail" && !total) return null;
  return h("tr", { class: style }, h("th", { scope: "row" }, label), [...bySex, total].map((count) => h("td", { class: "num" }, number(count))));
}

const sexHeadings = () =>
  h("tr", {}, h("td"), [...SEXES, "total"].map((name) => h("th", { class: "num", scope: "col" }, name === "unknown" ? h("abbr", { title: "Unknown sex" }, "Unk") : capital(name))));

/** Of one species: a sheet, or a part of one. */
export function totals(sheet) {
  const body = h("tbody");
  const title = sheet.whole?.parts.length > 1 ? `Totals: ${sheet.label}` : "Totals";
  return {
    element: h("section", { class: "totals" }, h("h2", {}, title), scrolling(title, h("table", { class: "list" }, h("thead", {}, sexHeadings()), body))),
    refresh(all) {
      const rows = sheet.whole ? [...sheet.rows(), ...sheet.rows(sheet.alsoKind)] : all;
      const rowsBySex = SEXES.map((sex) => rows.filter(({ values }) => (values.sex || "unknown") === sex));
      fill(body, linesOf(sheet).map((each) => line(each, rowsBySex)));
    },
  };
}

/** The same lines for the foot of a blank paper sheet. */
export function blankTotals(sheet) {
  const lines = linesOf(sheet).filter(([, , style]) => style !== "detail");
  const blank = ([label]) => h("tr", {}, h("th", { scope: "row" }, label), [...SEXES, "total"].map(() => h("td")));
  return lines.length > 0 && h("table", {}, h("thead", {}, sexHeadings()), h("tbody", {}, lines.map(blank)));
}

function sumsInSight({ kind, setup }) {
  const [all, tagged] = IN_SIGHT[kind];
  const ofSex = (sex) => (values) => (values.sex === sex ? all(values) : 0);
  return [["All", all], ["Males", ofSex("male")], ["Females", ofSex("female")], ...(setup.has_tags === false ? [] : [["Tags", tagged]])];
}

export const hasTotals = ({ kind }) => kind in LINES;

/** One line that stays in sight above the buttons. Unlike the buttons, it has the tagged fish too. */
export function totalsLine(sheet) {
  const sums = sumsInSight(sheet).map(([label, counts]) => ({ label, counts, shown: h("dd") }));
  return {
    element: h("dl", {}, sums.map(({ label, shown }) => h("div", {}, h("dt", {}, label), shown))),
    refresh: (rows) => sums.forEach(({ counts, shown }) => fill(shown, number(rows.reduce((sum, { values }) => sum + counts(values), 0)))),
  };
}
