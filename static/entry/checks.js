// What is doubtful about a record, worked out on the device. A warning never stops a fish being saved.
// The rules mirror surveys/checks, whose limits arrive as `setup.limits`; tests/surveys/entry/test_parity.py
// holds the two together.

import { largeCount, resurveyAbovePitched } from "./count_checks.js";
import { SLIPS } from "./slips.js";
import { streamCounts } from "./stream_checks.js";
import { fishIn, isRelease, isSighting, releaseOf, releaseOfNumber, releasesOf, sightingsOf, tagsOn } from "./tags.js";
import { warning } from "./values.js";
import { day, number, today } from "./words.js";

const KNOWN_SEXES = ["male", "female", "jack"];
const LABELS = [["sample", "Sample"], ["head", "Head label"]];
const DIGITS = [..."0123456789"];

const where = ({ values }) => `on ${day(values.date)} in reach ${values.reach}`;
const isChopped = ({ values }) => values.disposition === "chopped";

/** Leading zeros or case, neighbours swapped, then a digit misread, added or dropped. */
function slipsOf(tag) {
  const places = Array.from({ length: tag.length }, (_, at) => at);
  const spliced = (at, removed, added) => tag.slice(0, at) + added + tag.slice(at + removed);
  return new Set([
    ...[tag.replace(/^0+/, ""), `0${tag}`, `00${tag}`, tag.toUpperCase(), tag.toLowerCase()],
    ...places.slice(0, -1).map((at) => spliced(at, 2, tag[at + 1] + tag[at])),
    ...[...places].reverse().flatMap((at) => DIGITS.map((digit) => spliced(at, 1, digit))),
    ...places.map((at) => spliced(at, 1, "")),
    ...[...places, tag.length].flatMap((at) => DIGITS.map((digit) => spliced(at, 0, digit))),
  ]);
}

function nearMatches({ records, setup }, tag, { date, sex }) {
  const stillOut = ({ values }) => values.date <= date && !sightingsOf(records, tagsOn(values)).some(isChopped);
  const near = [...slipsOf(tag)].map((slip) => [slip, releasesOf(records, slip).at(-1)]).filter(([, release]) => release && stillOut(release));
  const sameSexFirst = near.sort(([, a], [, b]) => (b.values.sex === sex) - (a.values.sex === sex));
  return sameSexFirst.slice(0, setup.limits.most_suggestions).map(([slip]) => slip);
}

function* repeatedTag({ records }, fish) {
  for (const tag of isRelease(fish) ? tagsOn(fish.values) : []) {
    const other = releasesOf(records, tag).find(({ id }) => id !== fish.id);
    if (other) yield warning("tag_already_applied", `Tag ${tag} was already applied ${where(other)}.`);
  }
}

function* unknownTag(season, fish) {
  const { records, setup } = season;
  for (const tag of isSighting(fish) ? tagsOn(fish.values).filter((each) => !releaseOfNumber(records, each, fish)) : []) {
    if (setup.limits.tallied_releases && !records.numbered("tagging", "tag").some(isRelease)) return; // there is no list
    const byOtherTag = releaseOf(records, fish);
    const suggestions = byOtherTag ? tagsOn(byOtherTag.values).filter((each) => !tagsOn(fish.values).includes(each)) : nearMatches(season, tag, fish.values);
    yield warning("tag_never_applied", `Tag ${tag} is not among the tags applied.`, { tag, suggestions });
  }
}

function* tagsOfTwoFish({ records }, fish) {
  const tags = isSighting(fish) ? tagsOn(fish.values) : [];
  const [first, second] = tags.map((tag) => releaseOfNumber(records, tag, fish));
  if (first && second && first !== second) yield warning("tags_disagree", `Tags ${tags.join(" and ")} were applied to different fish.`);
}

function* seenAfterTheChop({ records }, fish) {
  if (!isSighting(fish)) return;
  const [{ date }, [tag], release] = [fish.values, tagsOn(fish.values), releaseOf(records, fish)];
  const sameFish = (other) => other.id !== fish.id && releaseOf(records, other) === release;
  const others = sightingsOf(records, release ? tagsOn(release.values) : [tag]).filter(sameFish);
  const chopped = others.find((other) => isChopped(other) && (isChopped(fish) || other.values.date < date));
  const later = isChopped(fish) && others.find((other) => other.values.date > date);
  if (chopped) yield warning("tag_already_recovered", `Tag ${tag} was already recovered ${where(chopped)}.`);
  else if (later) yield warning("tag_already_recovered", `Tag ${tag} was seen again later, ${where(later)}.`);
}

function* againstRelease({ records, setup }, fish) {
  const release = releaseOf(records, fish)?.values;
  if (!release) return;
  const [{ values }, [tag]] = [fish, tagsOn(fish.values)];
  if (values.date < release.date) yield warning("recovered_before_release", `Tag ${tag} was not applied until ${day(release.date)}.`);
  if (values.sex !== release.sex && KNOWN_SEXES.includes(values.sex) && KNOWN_SEXES.includes(release.sex)) {
    yield warning("sex_differs", `Tag ${tag} was applied to a ${release.sex}. Look again, and record the sex that you see.`);
  }
  const [now, then, least, most] = setup.limits.ratios.find(([now, then]) => values[now] > 0 && release[then] > 0) ?? [];
  if (now && (values[now] / release[then] < least || values[now] / release[then] > most)) {
    const [{ name }, { name: earlier }] = [setup.limits.lengths[now], setup.limits.lengths[then]];
    yield warning("length_differs", `A ${name} of ${values[now]} mm does not fit the ${earlier} of ${release[then]} mm at release.`);
  }
}

function* oddLengths({ setup: { limits, species } }, { values }) {
  for (const [column, { name, shortest, longest }] of Object.entries(limits.lengths)) {
    const length = values[column];
    const fits = (millimetres) => length * millimetres >= shortest && length * millimetres <= longest;
    if (typeof length !== "number" || fits(1)) continue;
    const [unit, millimetres] = limits.other_units.find(([, each]) => fits(each)) ?? [];
    yield unit
      ? warning("length_in_wrong_unit", `A ${name} of ${length} looks like ${unit}, which would be ${Math.round(length * millimetres)} mm.`)
      : warning("length_out_of_range", `A ${name} of ${length} mm is outside ${shortest} to ${number(longest)} mm for ${species}.`);
  }
}

/** A carcass left in place keeps its head until it is chopped. */
export function needsHeadLabel(setup, values) {
  return setup.limits.clipped.includes(values.adipose) && (values.disposition === "chopped" || values.fate === "killed");
}

function* missingHead({ setup }, { values }) {
  if (needsHeadLabel(setup, values) && !values.head && values.count > 0) yield warning("clipped_without_head", "A clipped carcass needs a head label.");
}

function* repeatedLabels({ records }, { id, kind, values }) {
  const kinds = kind === "fecundity" ? [kind] : ["tagging", "recoveries"];
  const isAnotherFish = (other) => other.id !== id && !tagsOn(values).some((tag) => tagsOn(other.values).includes(tag));
  for (const [column, name] of LABELS) {
    const other = values[column] && kinds.flatMap((each) => records.withNumber(each, column, values[column])).find(isAnotherFish);
    if (other) yield warning(`${column}_repeated`, `${name} ${values[column]} was already used${other.values.reach ? ` ${where(other)}` : ""}.`);
  }
}

/** As when a barcode is scanned onto the end of another number. */
function* longLabels({ records, setup }, { id, kind, values }) {
  const limits = setup.limits.labels;
  for (const [column, name] of limits && kind !== "fecundity" ? LABELS : []) {
    if (!values[column]) continue;
    const others = ["tagging", "recoveries"].flatMap((each) => records.numbered(each, column)).filter((other) => other.id !== id);
    const lengths = [values, ...others.map((other) => other.values)].map((each) => each[column].length).sort((a, b) => a - b);
    const isLong = (length) => length >= lengths[Math.floor((lengths.length - 1) / 2)] + limits.longer_by;
    if (isLong(values[column].length) && lengths.filter(isLong).length <= limits.most_long) {
      yield warning("label_too_long", `${name} ${values[column]} is far longer than the others. Are two numbers joined?`);
    }
  }
}

function* secondSheet({ records }, { id, kind, values }) {
  if (kind === "visits" && records.onSheet(kind, values).some((other) => other.id !== id && other.values.activity === values.activity)) {
    yield warning("second_sheet", "There is already a sheet like this for the day, reach and crew.");
  }
}

const OF_EACH_FISH = [repeatedTag, unknownTag, tagsOfTwoFish, seenAfterTheChop, againstRelease];
const eachFish = (season, record) => fishIn(record).flatMap((fish) => warnings(season, fish, OF_EACH_FISH));

export const SERVERS_RULES = [largeCount, eachFish, resurveyAbovePitched, oddLengths, missingHead, repeatedLabels, longLabels, secondSheet, streamCounts];

/** `record` is {kind, values}, with its `id` once it is stored. */
export const warnings = (season, record, rules = [...SERVERS_RULES, ...SLIPS]) => rules.flatMap((rule) => [...rule(season, record)]);

/** Apart from the rest, because it is said once for a sheet and not for each fish. */
export function dateWarnings({ limits: { first_day, last_day } }, date) {
  const outside = date < first_day || date > last_day;
  return [
    outside && warning("date_outside_season", `${day(date)} is outside the season, ${day(first_day)} to ${day(last_day)}.`),
    date > today() && warning("date_in_future", `${day(date)} is in the future. On this device it is ${day(today())}.`),
  ].filter(Boolean);
}
