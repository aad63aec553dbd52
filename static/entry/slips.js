// Slips of the hand, worth a word only while the fish or the paper is there. The server does not repeat these.

import { warning } from "./values.js";

const LARGE_TALLY = 100;

function* tagTypedAsCount({ records }, { kind, values: { count, sex } }) {
  if (kind !== "recoveries" || count < LARGE_TALLY) return;
  const isOut = !records.withNumber("recoveries", "tag", count).length;
  if (isOut && records.withNumber("tagging", "tag", count).some(({ values }) => values.sex === sex)) {
    yield warning("tag_as_count", `This counts ${count} carcasses. If ${count} is a tag number, it belongs in Tag.`);
  }
}

function* numberless({ records }, { values: { fate, tag } }) {
  if (["tagged", "recaptured"].includes(fate) && !tag && records.numbered("tagging", "tag").length) {
    yield warning("no_tag_number", "This fish has no tag number.");
  }
}

function* carcassRecaptured({ setup }, { values }) {
  if (values.fate === "recaptured" && !setup.live_tagging) {
    yield warning("carcass_recaptured", "A tagged carcass that is seen again belongs on the dead-pitch sheet.");
  }
}

function* leftTwice({ records }, { id, kind, values }) {
  const isSame = (other) => other.id !== id && other.values.disposition === "left" && other.values.date === values.date;
  if (values.disposition === "left" && records.withNumber(kind, "tag", values.tag).some(isSame)) {
    yield warning("left_twice", `Tag ${values.tag} was already left in place on this day.`);
  }
}

function* oddFecundity(season, { kind, values }) {
  if (kind !== "fecundity") return;
  if (values.subsample_g > (values.skein_g ?? Infinity)) yield warning("subsample_too_heavy", "The subsample weighs more than the skein.");
}

function* repeatedCount({ records }, { id, kind, values }) {
  const isSame = (other) => other.id !== id && other.values.start === values.start && other.values.species === values.species;
  if (kind === "index_counts" && records.onSheet(kind, values).some(isSame)) {
    yield warning("count_repeated", `There is already a count of ${values.species} that starts at ${values.start}.`);
  }
}

export const SLIPS = [tagTypedAsCount, numberless, carcassRecaptured, leftTwice, oddFecundity, repeatedCount];
