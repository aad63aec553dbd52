// The short form for one record, with targets big enough for gloves.

import { needsHeadLabel } from "./checks.js";
import { afterPause, button, field, fill, h, notice, oneAtATime, openDialog, select } from "./dom.js";
import { doubts, refusals } from "./findings.js";
import { choiceLabel, isBlank } from "./words.js";

const CHECK_AFTER_MS = 250;

function choiceButtons(column, choices, type, chosen) {
  const option = ([value, label]) =>
    h("label", {}, h("input", { type, name: column.name, value, checked: chosen.includes(String(value)) }), h("span", {}, label));
  const blank = type === "radio" && !column.required && column.default === null ? [["", "Not recorded"]] : [];
  const options = [...choices.map((choice) => [choice, choiceLabel(choice)]), ...blank];
  return h("fieldset", { class: "entry-choices", "data-column": column.name }, h("legend", {}, column.label), h("div", {}, options.map(option)));
}

function keypadFor(column, example) {
  if (column.kind === "integer" || (column.name === "tag" && /^\d+$/.test(example))) return "numeric";
  return column.kind === "number" && column.minimum >= 0 ? "decimal" : "text";
}

function control(sheet, column, value) {
  const { name, label, kind, choices } = column;
  const text = String(value ?? column.default ?? "");
  if (name === "scars") return choiceButtons(column, sheet.setup.scars, "checkbox", text.split(";"));
  if (choices.length) return choiceButtons(column, choices, "radio", [text]);
  if (name === "tagged_in") {
    const areas = [...new Set(["", ...sheet.setup.areas, text])].map((area) => [area, area || "Not known"]);
    return field("Tagged in, by the secondary mark", select(areas, text, { name }));
  }
  if (name === "notes") return field(label, h("textarea", { name, rows: 1 }, text));
  const example = name === "tag" ? sheet.season.records.numbered("tagging", "tag").at(-1)?.values.tag : "";
  const type = kind === "time" ? "time" : "text";
  return field(label, h("input", { name, type, value: text, inputmode: keypadFor(column, example), autocapitalize: "off", spellcheck: "false" }));
}

function textsOf(form) {
  const data = new FormData(form);
  const names = [...form.elements].map((control) => control.name).filter(Boolean);
  return Object.fromEntries(names.map((name) => [name, data.getAll(name).join(";").replaceAll("\r\n", "\n")]));
}

/**
 * `start` fills the fields, and supplies the columns that have none. `record` is given for a correction.
 * `saved` is called once the record is stored; `buttons` go beside Save. `lacking` may name what else the
 * typed texts need before they are worth storing.
 */
export function recordForm(sheet, { kind = sheet.kind, columns, start, record, saved, lacking, buttons = [], save = "Save" }) {
  const findings = h("div", { class: "findings", "aria-live": "polite" });
  const read = () => sheet.read({ ...start, ...textsOf(form) }, kind);

  function useTag(tag) {
    form.elements.tag.value = tag;
    check();
  }

  function check() {
    fill(findings, doubts(sheet.season, { id: record?.id, kind, values: read() }, useTag));
  }

  function assist({ target }) {
    const { head, mark, tag } = form.elements;
    if (head && ["adipose", "fate", "disposition"].includes(target.name) && !record) {
      if (needsHeadLabel(sheet.setup, read())) head.value ||= sheet.next("head");
      else if (head.value === sheet.next("head")) head.value = "";
    }
    if (target === tag && tag.value && mark?.value === "none") mark.value = "tag";
    checkSoon();
  }

  async function submit() {
    const values = read();
    const refused = refusals(sheet, kind, values, form);
    if (refused.length) return fill(findings, refused);
    const lack = lacking?.(textsOf(form));
    if (lack) return fill(findings, notice("problem", lack));
    const stored = await (record ? sheet.change(record, values) : sheet.add([values], sheet.describe(values, kind), kind));
    if (stored) saved();
    else fill(findings, notice("problem", sheet.said.text));
  }

  let refusedSince = false; // a late check must not wipe the reason for a refusal
  const checkSoon = afterPause(CHECK_AFTER_MS, () => refusedSince || check());
  const form = h(
    "form",
    { class: "record-form", autocomplete: "off", novalidate: true, oninput: assist, onsubmit: oneAtATime(submit) },
    h("div", { class: "entry-fields" }, columns.map((column) => control(sheet, column, start[column.name]))),
    h("div", { class: "form-foot" }, findings, h("div", { class: "actions" }, h("button", { class: "primary" }, save), buttons)),
  );
  for (const name of ["input", "submit"]) form.addEventListener(name, () => (refusedSince = name === "submit"));
  if (!isBlank(start.tag) || record) check();
  return form;
}

/** The same form over the sheet. `focus` names the field to start in. */
export function openForm(sheet, title, { focus, ...options }) {
  const close = () => dialog.close();
  const remove = oneAtATime(async () => {
    await sheet.remove(options.record);
    close();
  });
  const buttons = [button("Cancel", close), options.record && button("Delete", remove, { class: "danger" })];
  const form = recordForm(sheet, { ...options, buttons, saved: close });
  const dialog = openDialog(title, form);
  if (focus) form.querySelector(`[name="${focus}"]`)?.focus();
  return form;
}

export function openCorrection(sheet, record) {
  openForm(sheet, "Correct this entry", { columns: sheet.columns(record.values), start: record.values, record });
}

/** Saving it with nothing filled in records a visit that found nothing. */
export function openEffort(sheet) {
  const record = sheet.visit();
  const names = ["people", "water_level_m", ...(sheet.hasSets ? ["sets"] : []), "notes"];
  const columns = names.map((name) => sheet.setup.columns.visits[name]);
  openForm(sheet, "Effort and water level", { kind: "visits", columns, start: record?.values ?? { activity: sheet.activity }, record });
}
