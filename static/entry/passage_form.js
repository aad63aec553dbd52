// A typed count at a fence, tower or sonar: its time once, and a line for each species.

import { warnings } from "./checks.js";
import { control, setText, textsOf } from "./controls.js";
import { cue } from "./cues.js";
import { button, fill, h, ignoreDoubleTap, notice, oneAtATime } from "./dom.js";
import { draftNotice, draftOf, keepDraft } from "./drafts.js";
import { isHourly, lastHourlyCount } from "./stream_checks.js";
import { errors } from "./values.js";
import { isBlank } from "./words.js";

/** @import { Column, Row, Texts, Values } from "./sheet_types.js" */

const TIME = ["start", "minutes"];
const COUNTS = ["upstream", "downstream"];
const HELP =
  "For a shift or an hourly count, give its start and minutes. For a whole day at a fence, leave both blank. " +
  "If fish could pass unseen, enter those that you did see and choose Usable: No.";

/** @param {string} start */
function anHourAfter(start) {
  const hour = Number(start.slice(0, 2)) + 1;
  return start && hour < 24 ? `${String(hour).padStart(2, "0")}${start.slice(2)}` : "";
}

/**
 * The start and minutes to offer at a site that counts by the hour.
 * @param {any} sheet
 * @returns {Values}
 */
function nextTime(sheet) {
  /** @type {Values | undefined} */
  const undone = sheet.undoneChanges.find((/** @type {any} */ { before, after }) => !before && isHourly(after.values))?.after.values;
  if (undone) return { start: undone.start, minutes: undone.minutes };
  const { minutes } = lastHourlyCount(sheet) ?? {};
  if (!minutes) return {};
  /** @type {Row[]} */
  const rows = sheet.rows();
  const last = rows.at(-1)?.values;
  if (last?.sex || last?.adipose) return { start: last.start, minutes }; // the hour's other fish are still to come
  const latest = rows.map(({ values }) => values.start ?? "").sort().at(-1);
  return { start: anHourAfter(latest ?? ""), minutes };
}

/** @param {any} sheet a SpeciesSheet */
export function passageForm(sheet) {
  const { parts } = sheet;
  const hasSeveral = parts.length > 1;
  const findings = h("div", { class: "findings reserved", "aria-live": "polite", tabindex: 0 });
  const fields = h("div", { class: "entry-fields" });
  /** @type {Texts} */
  let offered = {};
  let offeredTime = "";

  /**
   * The open season's counts keep their plain names, as in a draft of release 0.2.0.
   * @type {(part: any, name: string) => string}
   */
  const nameOf = (part, name) => (part === parts[0] ? name : `${part.season.id} ${name}`);
  /** @type {(part: any, text: string) => string} */
  const labelled = (part, text) => (hasSeveral ? `${part.label}: ${text}` : text);

  /** @param {Values} texts */
  function draw(texts) {
    const columns = sheet.setup.columns.passage;
    /** @type {Map<string, Column>} */
    const shared = new Map(parts.flatMap((/** @type {any} */ part) => part.columns().map((/** @type {Column} */ column) => [column.name, column])));
    const ofSpecies = parts.flatMap((/** @type {any} */ part) =>
      COUNTS.map((name) => ({ ...columns[name], name: nameOf(part, name), label: labelled(part, columns[name].label) })));
    const rest = [...shared.values()].filter(({ name }) => !TIME.includes(name) && !COUNTS.includes(name));
    fill(fields, [...TIME.map((name) => columns[name]), ...ofSpecies, ...rest].map((column) => control(sheet, column, texts[column.name])));
  }

  function startAfresh() {
    const time = nextTime(sheet);
    offeredTime = JSON.stringify(time);
    draw(time);
    offered = textsOf(form);
    nextHour.hidden = !time.minutes;
    keepDraft(sheet, "quick");
    fill(findings);
  }

  /** @returns {[any, Values][]} each species that has a count, with its row */
  function typedRows() {
    const texts = textsOf(form);
    const counted = parts.filter((/** @type {any} */ part) => COUNTS.some((name) => texts[nameOf(part, name)]?.trim()));
    /** @param {any} part */
    const rowOf = (part) => {
      const counts = Object.fromEntries(COUNTS.map((name) => [name, texts[nameOf(part, name)]]));
      return part.read({ ...texts, ...counts, adipose: part.uses("adipose") ? texts.adipose : "" });
    };
    return (counted.length ? counted : parts.slice(0, 1)).map((/** @type {any} */ part) => [part, rowOf(part)]);
  }

  function typed() {
    const texts = textsOf(form);
    keepDraft(sheet, "quick", Object.keys(texts).some((name) => texts[name] !== offered[name]) && texts);
    const messages = typedRows().flatMap(([part, values]) => warnings(part.season, { kind: "passage", values }).map((/** @type {any} */ { message }) => message));
    fill(findings, [...new Set(messages)].map((message) => notice("warning", message)));
  }

  const save = oneAtATime(async () => {
    const rows = typedRows();
    const problems = rows.flatMap(([part, values]) =>
      errors(part.setup, "passage", values).map(({ column, message }) => (COUNTS.includes(column) ? labelled(part, message) : message)));
    if (problems.length) {
      fill(findings, [...new Set(problems)].map((problem) => notice("problem", problem)));
      return cue(sheet.preferences, "refused");
    }
    /** @param {any} part */
    const inWords = (part) => {
      const [, values] = rows.find(([its]) => its === part) ?? [];
      return labelled(part, values ? part.describe(values) : "not counted");
    };
    if (!(await sheet.inEach(`Saved: ${parts.map(inWords).join("; ")}`, rows.map(([part, values]) => [part, () => part.add([values])]), { lastOf: rows[0][0] }))) return;
    ignoreDoubleTap();
    startAfresh();
    form.elements.upstream.focus();
  });

  /**
   * Enter goes on to the next species, so that a tower's counts are typed in one run.
   * @param {KeyboardEvent} event
   */
  function moveOn(event) {
    /** @type {HTMLInputElement[]} */
    const counts = parts.map((/** @type {any} */ part) => form.elements[nameOf(part, "upstream")]);
    const at = counts.findIndex((input) => input === event.target);
    if (event.key !== "Enter" || at < 0 || !counts[at + 1] || !isBlank(counts[at + 1].value)) return;
    event.preventDefault();
    counts[at + 1].focus();
  }

  const nextHour = button("Next hour", () => setText(form.elements.start, anHourAfter(form.elements.start.value)));
  const actions = h("div", { class: "actions" }, h("button", { class: "primary" }, "Save"), nextHour, button("Clear", startAfresh));
  const form = h(
    "form",
    { class: "record-form passage", autocomplete: "off", novalidate: true, oninput: typed, onsubmit: save, onkeydown: moveOn },
    fields,
    h("div", { class: "form-foot" }, findings, actions),
  );

  const [draft, unsaved] = [draftOf(sheet, "quick"), draftNotice(sheet, "quick")];
  startAfresh();
  if (draft) {
    draw(draft);
    keepDraft(sheet, "quick", draft);
    fill(findings, unsaved);
  }

  /** After an Undo, a deletion or another device's count, the form offers the hour that is now due. */
  function refresh() {
    const time = nextTime(sheet);
    if (offeredTime === (offeredTime = JSON.stringify(time))) return;
    for (const name of TIME) {
      const input = form.elements[name];
      if (input.value === offered[name]) input.value = String(time[name] ?? "");
      offered[name] = String(time[name] ?? "");
    }
    nextHour.hidden = !time.minutes;
    if (draftOf(sheet, "quick")) keepDraft(sheet, "quick", textsOf(form));
  }

  return { element: h("div", { class: "card" }, form, h("p", { class: "help" }, HELP)), refresh };
}
