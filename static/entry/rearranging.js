// Moving or deleting several rows, or the whole sheet. Each is one step, which Undo takes back.

import { button, field, fill, h, notice, oneAtATime, openDialog } from "./dom.js";
import { addressOf, placeFields, placeIn, placeWarnings } from "./place.js";
import { counted, number, placeOf, rowsAndFish } from "./words.js";

/** @typedef {import("./sheet_types.js").OpenSheet} Sheet */
/** @typedef {import("./sheet_types.js").Row} Row */
/** @typedef {import("./sheet_types.js").Place} Place */

const ROWS_AT_A_TIME = 200;

/** @type {(sheet: Sheet) => HTMLElement | false} */
const unfetched = ({ season, place }) =>
  !season.state.wholeDays.includes(place.date) && notice("warning", "Rows that this device has not fetched will stay behind.");

/**
 * Asks where to. `move` resolves to whether it was stored.
 * @param {Sheet} sheet
 * @param {{title: string, label: string, outcome: string, about: unknown[], move: (place: Place) => Promise<boolean>}} options
 */
function openDestination(sheet, { title, label, outcome, about, move }) {
  const findings = h("div", { class: "findings reserved", "aria-live": "polite", tabindex: 0 });
  const place = () => placeIn(form, sheet.season, sheet.name);
  const isMoved = () => addressOf(sheet.name, place()) !== addressOf(sheet.name, sheet.place);
  const check = () => [placeWarnings(sheet.season, sheet.name, place(), outcome), sheet.moveWarnings?.(place()).map((text) => notice("warning", text))];
  const submit = oneAtATime(async () => {
    if (!isMoved()) fill(findings, notice("problem", "That is this sheet. Change the date, reach or crew."));
    else if (await move(place())) dialog.close();
    else fill(findings, notice("problem", sheet.said.text));
  });
  const form = h(
    "form",
    { onsubmit: submit, oninput: () => fill(findings, isMoved() && check()) },
    about,
    placeFields(sheet.season, sheet.place),
    findings,
    h("div", { class: "actions" }, h("button", { class: "primary" }, label), button("Cancel", () => dialog.close())),
  );
  for (const part of ["reach", "crew"]) form.elements[part].closest("label").hidden = !(part in sheet.place);
  const dialog = openDialog(title, form);
}

/** @param {Sheet} sheet */
export function openMoveSheet(sheet) {
  openDestination(sheet, {
    title: "Correct the date, reach or crew",
    label: "Move the sheet",
    outcome: sheet.kind === "walks" ? "It would then have two counts." : "The two will become one.",
    about: [h("p", {}, "Every row of this sheet moves with it, except those that another device has not yet sent."), unfetched(sheet)],
    async move(place) {
      const stored = await sheet.moveTo(place);
      if (stored) location.replace(addressOf(sheet.name, place));
      return stored;
    },
  });
}

/** @param {Sheet} sheet */
export function openDeleteSheet(sheet) {
  const findings = h("div", { "aria-live": "polite" });
  const remove = oneAtATime(async () => {
    if ((!sheet.contents().length && !sheet.draft) || (await sheet.removeSheet())) dialog.close();
    else fill(findings, notice("problem", sheet.said.text));
  });
  const dialog = openDialog(
    "Delete this sheet?",
    h("p", {}, `${sheet.title}, ${placeOf(sheet.place)}: ${rowsAndFish(sheet.rows())}, whoever entered them${sheet.alsoKind ? ", with its removals" : ""}${sheet.activity ? ", and its effort and conditions" : ""}. Undo brings it back.`),
    unfetched(sheet),
    findings,
    h("div", { class: "actions" }, button("Keep it", () => dialog.close(), { class: "primary" }), button("Delete the sheet", remove, { class: "danger" })),
  );
}

/** @param {Sheet} sheet */
export function openRows(sheet) {
  const rows = sheet.rows().reverse();
  /** @type {Set<Row>} */
  const ticked = new Set();
  /** @type {HTMLInputElement[]} */
  const boxes = [];
  const [list, summary] = [h("div", { class: "row-choices" }), h("p", { "aria-live": "polite" })];
  const chosen = () => rows.filter((row) => ticked.has(row)).reverse();
  let lastTicked = 0;

  /** @type {(from: number, to: number, on: boolean) => void} */
  function tick(from, to, on) {
    for (const row of rows.slice(from, to)) ticked[on ? "add" : "delete"](row);
    boxes.forEach((box, at) => (box.checked = ticked.has(rows[at])));
    summary.textContent = ticked.size ? `Chosen: ${rowsAndFish(chosen())}.` : "Tick the rows, newest first.";
    move.disabled = remove.disabled = !ticked.size;
  }

  /** @type {(row: Row) => HTMLElement} */
  function choice(row) {
    const at = boxes.length;
    const onclick = (/** @type {MouseEvent} */ { shiftKey }) => {
      const from = shiftKey ? lastTicked : at;
      tick(Math.min(from, at), Math.max(from, at) + 1, boxes[at].checked);
      lastTicked = at;
    };
    boxes.push(h("input", { type: "checkbox", checked: ticked.has(row), onclick }));
    return h("label", { class: "entry-check" }, boxes[at], `${number(rows.length - at)}. ${sheet.describeRow(row)}`);
  }

  function listMore() {
    list.append(...rows.slice(boxes.length, boxes.length + ROWS_AT_A_TIME).map(choice));
    more.hidden = boxes.length === rows.length;
  }

  /** @param {number} count */
  function tickLatest(count) {
    ticked.clear();
    tick(0, count > 0 ? count : 0, true);
  }

  const removeChosen = oneAtATime(async () => {
    if (await sheet.removeRows(chosen())) dialog.close();
    else summary.textContent = sheet.said.text;
  });
  const moveChosen = () =>
    openDestination(sheet, {
      title: `Move ${counted(ticked.size, "row")}`,
      label: "Move the rows",
      outcome: "The rows will join it.",
      about: [h("p", {}, `${rowsAndFish(chosen())} will leave this sheet.`)],
      async move(place) {
        const stored = await sheet.moveRows(chosen(), place);
        if (stored) dialog.close();
        return stored;
      },
    });
  const [move, remove] = [button("Move", moveChosen), button("Delete", removeChosen, { class: "danger" })];
  const more = button("Show earlier rows", listMore, { class: "more" });
  const latest = h("input", { inputmode: "numeric", oninput: () => tickLatest(Number(latest.value)) });
  const dialog = openDialog(
    "Move or delete rows",
    h("div", { class: "entry-fields" }, field("Tick the latest", latest), button("Tick all", () => tickLatest(rows.length), { class: "offer" })),
    list,
    more,
    h("div", { class: "form-foot" }, summary, h("div", { class: "actions" }, move, remove, button("Cancel", () => dialog.close()))),
  );
  listMore();
  tickLatest(0);
}
