// The short form for one record, with targets big enough for gloves.

import { needsHeadLabel } from "./checks.js";
import { TAG_FIELDS, control, isUntyped, offer, setText, textsOf } from "./controls.js";
import { cue } from "./cues.js";
import { afterPause, button, fill, h, notice, oneAtATime, openDialog } from "./dom.js";
import { draftNotice, draftOf, holdOpen, keepDraft } from "./drafts.js";
import { doubts, refusals } from "./findings.js";
import { nextNumber, secondTagFor, storeNumbered } from "./numbers.js";
import { repeatedTissues } from "./repeats.js";
import { controlAfter, labelFields, neededAfterScan, putScan } from "./scanned_fields.js";
import { typedColumns } from "./sheet_kinds.js";
import { listedTags, tagsOn, withSexOfRelease } from "./tags.js";
import { UNREADABLE } from "./values.js";
import { isBlank } from "./words.js";

const CHECK_AFTER_MS = 250;

// A button beside a field: its label, and what it fills in.
const OFFERS = {
  tag: ["Number unreadable", () => UNREADABLE],
  second_tag: ["Next second number", (sheet, form) => secondTagFor(sheet, form.elements.tag.value)],
  sample: ["Next sample number", (sheet) => nextNumber(sheet, "sample")],
};
// What the typed texts still lack before they are worth storing.
const NEEDS = {
  count: ({ count }) => Number(count) === 0 && "Say how many carcasses there are.",
  removed: ({ count }) => Number(count) === 0 && "Say how many fish were removed.",
  result: ({ sample, ...rest }) => sample && !Object.values(rest).some(Boolean) && "Nothing is recorded for this sample yet.",
};

function offerFor(sheet, name) {
  const [label, value] = OFFERS[name];
  return button(label, ({ currentTarget: { form } }) => setText(form.elements[name], value(sheet, form)), { class: "offer" });
}

/** A field that does not apply is greyed where it stands: hiding it would move the others under a finger. */
function greyOut(form) {
  const { sex, spawned, mark, tagged_in } = form.elements;
  if (sex && spawned) form.querySelector('[data-column="spawned"]').disabled = !["", "female"].includes(sex.value) && !spawned.value;
  if (mark && tagged_in) tagged_in.disabled = ["none", "tag"].includes(mark.value) && !tagged_in.value;
}

/** Fills in what follows from the field that was just typed, on a fish that is new. */
function fillImplied(sheet, form, { name, value }, values) {
  const { head, second_tag } = form.elements;
  if (head && ["adipose", "fate", "disposition"].includes(name) && isUntyped(head)) offer(head, needsHeadLabel(sheet.setup, values) ? nextNumber(sheet, "head") : "");
  if (name === "tag" && second_tag?.dataset.offer !== undefined && isUntyped(second_tag)) offer(second_tag, secondTagFor(sheet, value.trim()));
  if (name !== "sample") return;
  for (const [tissue, taken] of Object.entries(repeatedTissues(sheet, Boolean(value)))) {
    const choices = form.querySelector(`[data-column="${tissue}"]`);
    if (choices && !choices.dataset.chosen) choices.querySelector(`[value="${taken}"]`).checked = true;
  }
}

/**
 * `start` fills the fields, and supplies the columns that have none. `record` is given for a correction.
 * `offered` names the fields whose start is only a guess, and `folded` those that few fish need, which lie behind a press.
 * `typed` is given the texts after each change, and `saved` is called once the record is stored.
 * `buttons` go beside Save. `offers` and `needs` name entries of the tables above.
 */
export function recordForm(sheet, { kind = sheet.kind, columns, start, record, typed, saved, needs, offered = [], folded = [], offers = [], buttons = [] }) {
  const findings = h("div", { class: "findings reserved", "aria-live": "polite", tabindex: 0 });
  const read = () => withSexOfRelease(sheet.season.records, sheet.read({ ...start, ...textsOf(form) }, kind));
  const check = () => fill(findings, doubts(sheet.season, { id: record?.id, kind, values: read() }, form));
  let sexChosen = !isBlank(start.sex);

  function followRelease() {
    const { sex } = withSexOfRelease(sheet.season.records, { ...read(), sex: "" });
    for (const radio of form.querySelectorAll('[name="sex"]')) radio.checked = radio.value === sex;
  }

  function assist({ target }) {
    const { mark, sex, spawned, tags_found } = form.elements;
    if (target.type === "radio") target.closest("fieldset").dataset.chosen = "yes";
    if (!record) fillImplied(sheet, form, target, read());
    if (target.name === "sex" && spawned && sex.value !== "female") spawned.value = "";
    sexChosen ||= target.name === "sex";
    if (TAG_FIELDS.includes(target.name)) {
      if (!sexChosen) followRelease();
      if (target.value && mark?.value === "none") mark.value = "tag";
      if (tags_found) tags_found.value = Math.max(Number(tags_found.value) || 0, listedTags(read().tag_numbers).length);
    }
    greyOut(form);
    typed(textsOf(form));
    checkSoon();
  }

  function refuse(notices) {
    fill(findings, notices);
    cue(sheet.preferences, "refused");
  }

  function store(values) {
    if (kind === "visits") return sheet.saveVisit(values, record);
    return record ? sheet.change(record, values) : sheet.add([values], sheet.describeRow({ values, kind }), kind);
  }

  const submit = oneAtATime(async () => {
    refusedSince = true;
    const values = read();
    const refused = refusals(sheet, kind, values, form);
    if (refused.length) return refuse(refused);
    const lack = NEEDS[needs]?.(textsOf(form));
    if (lack) return refuse(notice("problem", lack));
    if (await storeNumbered(sheet, [values], () => store(values), record?.values)) saved();
    else fill(findings, notice("problem", sheet.said.text));
  });

  const nextAfter = (input) => (labelFields(sheet).includes(input.name) ? controlAfter(form, input) : neededAfterScan(sheet, form, read()));

  function takeScan(event) {
    event.preventDefault();
    const input = putScan(sheet, form, event.detail);
    if (!input) {
      refusedSince = true;
      return refuse(notice("problem", `Tag ${event.detail} was not entered. Save or cancel this fish, then scan it again.`));
    }
    const next = nextAfter(input);
    if (!next && !record && !form.elements.tags_found) return submit();
    next?.focus();
    cue(sheet.preferences, "scanned");
    check();
  }

  /** A slow scanner cannot be told from a hand, so Enter after any number goes on to what the fish still needs. */
  function moveOn(event) {
    const { target, key } = event;
    if (key !== "Enter" || record || !["tag", "second_tag", ...labelFields(sheet)].includes(target.name) || isUntyped(target)) return;
    const next = nextAfter(target);
    if (!next || next === target || next.name === "tag") return;
    event.preventDefault();
    next.focus();
  }

  let refusedSince = false; // a late check must not wipe the reason for a refusal
  const checkSoon = afterPause(CHECK_AFTER_MS, () => refusedSince || check());
  const fieldsOf = (some) =>
    h("div", { class: "entry-fields" }, some.map((column) => [control(sheet, column, start[column.name]), offers.includes(column.name) && offerFor(sheet, column.name)]));
  const [rare, usual] = [true, false].map((isFolded) => columns.filter(({ name }) => folded.includes(name) === isFolded));
  const hasTag = (some) => some.some(({ name }) => TAG_FIELDS.includes(name));
  const form = h(
    "form",
    { class: "record-form", autocomplete: "off", novalidate: true, oninput: assist, onsubmit: submit, onscan: takeScan, onkeydown: moveOn },
    fieldsOf(usual),
    rare.length > 0 && h("details", { open: tagsOn(start).length > 0 || Boolean(start.notes) }, h("summary", {}, hasTag(rare) ? "Tag, notes and more" : "Notes and more"), fieldsOf(rare)),
    h("div", { class: "form-foot" }, findings, h("div", { class: "actions" }, h("button", { class: "primary" }, "Save"), buttons)),
  );
  form.addEventListener("input", () => (refusedSince = false));
  form.classList.toggle("has-tag", hasTag(usual));
  for (const name of offered) if (form.elements[name]) offer(form.elements[name], start[name] ?? "");
  greyOut(form);
  if (tagsOn(start).length || record) check();
  return form;
}

/** The same form over the sheet. `focus` names the field to start in. */
export function openForm(sheet, title, { focus = "", ...options }) {
  const close = () => {
    keepDraft(sheet, "form");
    dialog.close();
  };
  const remove = oneAtATime(async () => {
    await sheet.remove(options.record);
    close();
  });
  const { columns, start, offered: _, ...rest } = options;
  const names = columns.map(({ name }) => name);
  const typed = (texts) => keepDraft(sheet, "form", { ...rest, title, names, season: sheet.whole && sheet.season.id, start: { ...start, ...texts } });
  const canDelete = options.record && (options.kind !== "visits" || sheet.parts.length === 1);
  const buttons = [button("Cancel", close), canDelete && button("Delete", remove, { class: "danger" })];
  const form = recordForm(sheet, { ...options, buttons, typed, saved: close });
  const dialog = openDialog(title, form);
  holdOpen(dialog, () => draftOf(sheet, "form"), () => reopenDraft(sheet.whole ?? sheet));
  const first = focus ? form.querySelector(`[name="${focus}"]`) : null;
  first?.focus();
  first?.select();
  return form;
}

/** The form that was open when the page was left. Its reach may have been renamed since. */
export function reopenDraft(whole) {
  const draft = draftOf(whole, "form");
  if (!draft) return;
  const { title, names, start, record, season, kind = whole.kind, ...options } = draft;
  const sheet = season ? whole.parts.find((part) => part.season.id === season) : whole;
  if (!sheet) return; // that species' season is not on the device yet
  const columns = names.map((name) => sheet.setup.columns[kind][name]).filter(Boolean);
  const seen = record && { ...record, values: { ...record.values, ...sheet.place } };
  const form = openForm(sheet, title, { ...options, kind, columns, start: { ...start, ...sheet.place }, record: seen });
  for (const choices of form.querySelectorAll("fieldset")) if (!isBlank(start[choices.dataset.column])) choices.dataset.chosen = "yes";
  form.querySelector(".findings").prepend(draftNotice(sheet, "form"));
}

export function openCorrection(whole, record) {
  const sheet = whole.partOf(record);
  const { kind, values } = record;
  const columns = kind === sheet.kind ? sheet.columns(values) : typedColumns(sheet.setup, kind);
  openForm(sheet, whole.parts.length > 1 ? `${sheet.label}: correct this entry` : "Correct this entry", { kind, columns, start: values, record });
}

/** Saving it with nothing filled in records a visit that found nothing. */
export function openConditions(sheet) {
  const record = sheet.visit();
  const start = { ...record?.values, ...sheet.place, activity: sheet.activity };
  openForm(sheet, "Effort and conditions", { kind: "visits", columns: sheet.visitColumns, start, record });
}
