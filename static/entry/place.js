// The fields that name a sheet: its date, reach and crew.

import { dateWarnings } from "./checks.js";
import { field, h, notice, select } from "./dom.js";
import { SHEETS } from "./sheet_kinds.js";
import { counted } from "./words.js";

export function addressOf(name, place) {
  return `#${new URLSearchParams([["sheet", name], ...SHEETS[name].place.map((part) => [part, place[part] ?? ""])])}`;
}

const crewsIn = (records) => ["visits", "walks", "passage"].flatMap((kind) => records.all(kind)).map(({ values }) => values.crew);

export function placeFields({ setup, records }, place) {
  const severalStreams = new Set(setup.reaches.map((reach) => reach.stream_name)).size > 1;
  const reaches = setup.reaches.map(({ name, stream_name }) => [name, severalStreams ? `${name} (${stream_name})` : name]);
  const crews = [...new Set(crewsIn(records))].filter(Boolean).sort();
  return h(
    "div",
    { class: "entry-fields place" },
    field("Date", h("input", { name: "date", type: "date", value: place.date, required: true, min: "1800-01-01", max: "2200-12-31" })),
    field("Reach", select(reaches, place.reach, { name: "reach" })),
    field("Crew", h("input", { name: "crew", value: place.crew, list: "crews", maxlength: setup.columns.visits.crew.max_length, autocomplete: "off" })),
    h("datalist", { id: "crews" }, crews.map((value) => h("option", { value }))),
  );
}

/** A crew keeps the spelling that it already has, so that "a" and "A" do not become two crews. */
export function placeIn(form, { records }, name) {
  const place = Object.fromEntries(SHEETS[name].place.map((part) => [part, form.elements[part].value.trim()]));
  const crews = place.crew ? crewsIn(records) : [];
  const known = crews.includes(place.crew) ? null : crews.find((crew) => crew.toLowerCase() === place.crew.toLowerCase());
  return known ? { ...place, crew: known } : place;
}

/** `outcome` says what will happen if the sheet exists. */
export function placeWarnings(season, name, place, outcome) {
  if (!place.date) return [];
  const { kind, activity, isOfFish } = SHEETS[name];
  const rows = season.records.onSheet(kind, place).length;
  const visited = season.records.onSheet("visits", place).some(({ values }) => values.activity === activity);
  const isSite = season.setup.reaches.some((reach) => reach.name === place.reach && reach.method === "passage");
  const size = rows && season.state.wholeDays.includes(place.date) ? `, with ${counted(rows, "row")}` : "";
  return [
    dateWarnings(season.setup, place.date).map(({ message }) => notice("warning", message)),
    kind === "passage" && !isSite && notice("warning", `Reach ${place.reach} is not a counting site, so its passage would be in no estimate.`),
    (isOfFish || kind === "walks") && (visited || rows > 0) && notice("warning", `There is already a sheet for this day, reach and crew${size}. ${outcome}`),
  ];
}
