// What is doubtful about a record, worked out on the device. A warning never stops a fish being saved.
// The rules mirror surveys/checks, whose limits arrive as `setup.limits`; tests/surveys/entry/test_parity.py
// holds the two together.

import { SLIPS } from "./slips.js";
import { warning } from "./values.js";
import { day, number } from "./words.js";

const KNOWN_SEXES = ["male", "female", "jack"];
const DIGITS = [..."0123456789"];

const where = ({ values }) => `on ${day(values.date)} in reach ${values.reach}`;
const byDate = (a, b) => a.values.date.localeCompare(b.values.date);
const isRelease = ({ values }) => values.fate === "tagged";
const isChopped = ({ values }) => values.disposition === "chopped";
const isSighting = ({ kind, values }) => Boolean(values.tag) && (kind === "recoveries" || values.fate === "recaptured");

const releasesOf = (records, tag) => records.withNumber("tagging", "tag", tag).filter(isRelease).sort(byDate);

/** A number that was applied twice goes to its latest release by that day. */
export function releaseOf(records, fish) {
  if (!isSighting(fish)) return undefined;
  const releases = releasesOf(records, fish.values.tag).filter(({ id }) => id !== fish.id);
  return releases.findLast(({ values }) => values.date <= fish.values.date) ?? releases[0];
}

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

function nearMatches({ records, setup }, { tag, date, sex }) {
  const stillOut = ({ values }) => values.date <= date && !records.withNumber("recoveries", "tag", values.tag).some(isChopped);
  const near = [...slipsOf(tag)].flatMap((slip) => releasesOf(records, slip).slice(-1)).filter(stillOut);
  const sameSexFirst = near.sort((a, b) => (b.values.sex === sex) - (a.values.sex === sex));
  return sameSexFirst.slice(0, setup.limits.most_suggestions).map(({ values }) => values.tag);
}

function* repeatedTag({ records }, fish) {
  const other = fish.values.tag && isRelease(fish) && releasesOf(records, fish.values.tag).find(({ id }) => id !== fish.id);
  if (other) yield warning("tag_already_applied", `Tag ${fish.values.tag} was already applied ${where(other)}.`);
}

function* unknownTag(season, fish) {
  const { records, setup } = season;
  if (!isSighting(fish) || releaseOf(records, fish)) return;
  if (setup.limits.tallied_releases && !records.numbered("tagging", "tag").some(isRelease)) return; // there is no list
  yield warning("tag_never_applied", `Tag ${fish.values.tag} is not among the tags applied.`, { suggestions: nearMatches(season, fish.values) });
}

function* seenAfterTheChop({ records }, fish) {
  if (!isSighting(fish)) return;
  const { tag, date } = fish.values;
  const sameFish = (other) => other.id !== fish.id && isSighting(other) && releaseOf(records, other) === releaseOf(records, fish);
  const others = ["recoveries", "tagging"].flatMap((kind) => records.withNumber(kind, "tag", tag)).filter(sameFish);
  const chopped = others.find((other) => isChopped(other) && (isChopped(fish) || other.values.date < date));
  const later = isChopped(fish) && others.find((other) => other.values.date > date);
  if (chopped) yield warning("tag_already_recovered", `Tag ${tag} was already recovered ${where(chopped)}.`);
  else if (later) yield warning("tag_already_recovered", `Tag ${tag} was seen again later, ${where(later)}.`);
}

function* againstRelease({ records, setup }, fish) {
  const release = releaseOf(records, fish)?.values;
  if (!release) return;
  const { values } = fish;
  if (values.date < release.date) yield warning("recovered_before_release", `Tag ${values.tag} was not applied until ${day(release.date)}.`);
  if (values.sex !== release.sex && KNOWN_SEXES.includes(values.sex) && KNOWN_SEXES.includes(release.sex)) {
    yield warning("sex_differs", `Tag ${values.tag} was applied to a ${release.sex}. Look again, and record the sex that you see.`);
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
  const isAnotherFish = (other) => other.id !== id && (!values.tag || other.values.tag !== values.tag);
  for (const [column, name] of [["sample", "Sample"], ["head", "Head label"]]) {
    const other = values[column] && kinds.flatMap((each) => records.withNumber(each, column, values[column])).find(isAnotherFish);
    if (other) yield warning(`${column}_repeated`, `${name} ${values[column]} was already used${other.values.reach ? ` ${where(other)}` : ""}.`);
  }
}

function* secondSheet({ records }, { id, kind, values }) {
  if (kind === "visits" && records.onSheet(kind, values).some((other) => other.id !== id && other.values.activity === values.activity)) {
    yield warning("second_sheet", "There is already a sheet like this for the day, reach and crew.");
  }
}

export const SERVERS_RULES = [repeatedTag, unknownTag, seenAfterTheChop, againstRelease, oddLengths, missingHead, repeatedLabels, secondSheet];

/** `record` is {kind, values}, with its `id` once it is stored. */
export const warnings = (season, record, rules = [...SERVERS_RULES, ...SLIPS]) => rules.flatMap((rule) => [...rule(season, record)]);

/** Apart from the rest, because it is said once for a sheet and not for each fish. */
export function dateWarnings({ limits: { first_day, last_day } }, date) {
  const outside = date < first_day || date > last_day;
  return outside ? [warning("date_outside_season", `${day(date)} is outside the season, ${day(first_day)} to ${day(last_day)}.`)] : [];
}
