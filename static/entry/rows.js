// The latest rows of a sheet, newest first, each with its warnings and whether it has been sent.

import { warnings } from "./checks.js";
import { button, fill, h } from "./dom.js";
import { openCorrection } from "./form.js";
import { sendingState } from "./species_state.js";
import { number } from "./words.js";

const MORE_AT_A_TIME = 200;

/** `draw(record, position, {state, warnings})` makes one row. Rows that have not changed keep their elements. */
export function rowList(sheet, limit, draw) {
  let drawn = new Map();
  const showMore = () => {
    limit += MORE_AT_A_TIME;
    sheet.dispatchEvent(new Event("redraw"));
  };
  const more = button("", showMore, { class: "more", hidden: true });

  function item(record, position) {
    const { season } = sheet.partOf(record);
    const [level, sending] = sendingState(season, [record]);
    const messages = warnings(season, record).map(({ message, suggestions = [] }) =>
      suggestions.length ? `${message} Could it be ${suggestions.join(" or ")}?` : message);
    const key = JSON.stringify([record.id, record.values, position, sending, messages]);
    const marks = () => ({
      state: h("span", { class: `badge ${level}` }, sending),
      warnings: messages.map((message) => h("span", { class: "mark" }, message)),
    });
    return [key, drawn.get(key) ?? draw(record, position, marks())];
  }

  function items(rows) {
    more.hidden = rows.length <= limit;
    more.textContent = `Show earlier rows (${number(Math.max(rows.length - limit, 0))})`;
    drawn = new Map(rows.slice(-limit).reverse().map((record, back) => item(record, rows.length - back)));
    return [...drawn.values()];
  }

  return { items, more };
}

/** Of the sheet's own kind, or else of `kind`. */
export function latestRows(sheet, title = "Latest entries", kind = undefined) {
  const list = h("ul", { class: "latest" });
  const { items, more } = rowList(sheet, 8, (record, position, { state, warnings }) => {
    const words = h("span", {}, h("span", { class: "unseen" }, "Correct "), `${position}. ${sheet.describeRow(record)}`, warnings);
    return h("li", {}, button([words, state], () => openCorrection(sheet, record)));
  });
  const heading = h("h2", {}, title);
  return {
    element: h("section", {}, heading, list, more),
    refresh(own) {
      const rows = kind ? sheet.rows(kind) : own;
      heading.hidden = !rows.length;
      fill(list, items(rows));
    },
  };
}
