// Tag, sample and head numbers that advance by themselves.
// Crews that leave Crew blank cannot be told apart by their records, so a device remembers the numbers that it used.

const LAST_DIGITS = /\d+(?=\D*$)/;
const PLACE_ON_CARD = /^(.*\d)([-./ ])(\d\d?)$/;
const COLUMNS = ["tag", "second_tag", "sample", "head"];
const OWN_KEPT = 120;

const onTheirWay = new Set(); // to the disk: a fast typist is already on the next fish

/** In decimal or in hexadecimal. These come in no order, so none is ever offered. */
export const isPitCode = (label) => /^(9\d\d\.?\d{12}|3[\dA-F]{2}\.[\dA-F]{10})$/i.test(label);

/** "M0099" is followed by "M0100". A label with no digits has no successor. */
export function following(label) {
  if (!LAST_DIGITS.test(label) || isPitCode(label)) return "";
  return label.replace(LAST_DIGITS, (digits) => String(BigInt(digits) + 1n).padStart(digits.length, "0"));
}

const seriesOf = (column) => (column === "second_tag" ? "tag" : column);
const kindsSharing = (kind, column) => (seriesOf(column) === "tag" || kind === "fecundity" ? [kind] : ["tagging", "recoveries"]);

// A recapture's tag comes from another day's string.
const takesANumber = (column, values) => Boolean(values[column]) && (seriesOf(column) !== "tag" || values.fate === "tagged");

function isUsed({ season, kind }, column, label) {
  const holders = kindsSharing(kind, column).flatMap((each) => season.records.withNumber(each, seriesOf(column), label));
  return onTheirWay.has(`${seriesOf(column)} ${label}`) || holders.some(({ values }) => seriesOf(column) !== "tag" || values.fate === "tagged");
}

/** The last fish of a scale card, such as 55501-10, is followed by the first of the next card. */
function followingIn(sheet, column, label) {
  const [, card, separator, place] = label.match(PLACE_ON_CARD) ?? [];
  const fishPerCard = Number(sheet.preferences.fishPerCard ?? sheet.setup.fish_per_card);
  if (column !== "sample" || !card || !(fishPerCard > 0) || Number(place) < fishPerCard) return following(label);
  const hasLeadingZero = place.startsWith("0") || isUsed(sheet, column, `${card}${separator}09`);
  return `${following(card)}${separator}${hasLeadingZero ? "01" : "1"}`;
}

/** The first free number after `label`. Only those that `mayPass` are stepped over. */
function firstFreeAfter(sheet, column, label, mayPass = () => true) {
  do {
    label = followingIn(sheet, column, label);
    if (!label || !isUsed(sheet, column, label)) return label;
  } while (mayPass(label));
  return "";
}

/** Carries on from this sheet's last number, or else this crew's, or else one that no crew signed on another day. */
function nextByRecords(sheet, column) {
  const { season, kind, place } = sheet;
  const rank = ({ kind: its, values, order }) => {
    const ours = (values.crew ?? "") === (place.crew ?? "");
    return [its === kind, ours && values.date === place.date && values.reach === place.reach, ours, values.date ?? "", order];
  };
  let last, best;
  for (const record of kindsSharing(kind, column).flatMap((each) => season.records.numbered(each, seriesOf(column)))) {
    if (!takesANumber(column, record.values) || (record.values.crew && record.values.crew !== place.crew)) continue;
    const its = rank(record);
    const at = best ? its.findIndex((part, position) => part !== best[position]) : 0;
    if (!best || its[at] > best[at]) [last, best] = [record, its];
  }
  const isInOtherHands = last?.values.crew === "" && last.values.date === place.date;
  return last && !isInOtherHands ? firstFreeAfter(sheet, column, last.values[column]) : "";
}

export function nextNumber(sheet, column) {
  const { kind, key, place, preferences } = sheet;
  const ofCrew = (preferences.ownNumbers ?? []).filter((each) => each.kind === kind && each.crew === (place.crew ?? ""));
  const own = ofCrew.filter((each) => each.column === column);
  const here = own.filter((each) => each.key === key);
  const last = (here.length || place.crew ? here : own).findLast(({ label }) => isUsed(sheet, column, label));
  // With no crew's name, numbers that someone else has used may be the start of their string.
  if (last) return firstFreeAfter(sheet, column, last.label, (label) => place.crew || ofCrew.some((each) => each.label === label));
  const undone = here[0]?.label;
  return undone && !isPitCode(undone) ? undone : nextByRecords(sheet, column);
}

/** The second tag to offer beside `tag`. It stands to `tag` as the last double-tagged fish's did. */
export function secondTagFor(sheet, tag) {
  const lastOf = (rows) => rows.findLast(({ values }) => values.fate === "tagged" && values.tag && values.second_tag)?.values;
  const last = lastOf(sheet.rows()) ?? lastOf(sheet.season.records.numbered("tagging", "tag"));
  if (last && last.second_tag === last.tag) return tag;
  const next = nextNumber(sheet, "second_tag");
  const isOneString = next === tag || (last && last.second_tag === following(last.tag));
  return isOneString ? firstFreeAfter(sheet, "second_tag", tag) : next;
}

/** Stores new `rows` by `store`, or a correction of the values `before`, and notes their numbers as this device's. */
export async function storeNumbered(sheet, rows, store, before) {
  const { kind, key, place, preferences } = sheet;
  const numbers = rows.flatMap((values) => COLUMNS.filter((column) => takesANumber(column, values)).map((column) => ({ column, label: values[column] })));
  const own = preferences.ownNumbers ?? [];
  const corrected = (each) => (each.label === before[each.column] && numbers.find(({ column }) => column === each.column)) || {};
  if (before) preferences.ownNumbers = own.map((each) => ({ ...each, ...corrected(each) }));
  else if (numbers.length) preferences.ownNumbers = [...own, ...numbers.map((each) => ({ ...each, kind, key, crew: place.crew ?? "" }))].slice(-OWN_KEPT);
  const names = numbers.map(({ column, label }) => `${seriesOf(column)} ${label}`);
  for (const name of names) onTheirWay.add(name);
  try {
    return await store();
  } finally {
    for (const name of names) onTheirWay.delete(name);
  }
}
