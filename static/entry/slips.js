// Slips of the hand, worth a word only while the fish or the paper is there. The server does not repeat these.

import { passageTimes } from "./passage_times.js";
import { isRelease, tagsOn } from "./tags.js";
import { warning } from "./values.js";

function* numberless({ records }, { values }) {
  if (["tagged", "recaptured"].includes(values.fate) && !tagsOn(values).length && records.numbered("tagging", "tag").length) {
    yield warning("no_tag_number", "This fish has no tag number.");
  }
}

/** Some programs apply pairs that share a number, so it is a change from unlike numbers that is questioned. */
function* tagsAlike({ records }, fish) {
  const { tag, second_tag } = fish.values;
  if (!isRelease(fish) || !tag || tag !== second_tag) return;
  const order = records.get(fish.id)?.order ?? Infinity;
  const hadTwoNumbers = (other) => other.order < order && isRelease(other) && tagsOn(other.values).length === 2;
  if (records.numbered("tagging", "tag").some(hadTwoNumbers)) yield warning("tags_alike", `Both tags are ${tag}, but earlier fish got two different numbers.`);
}

function* carcassRecaptured({ setup }, { values }) {
  if (values.fate === "recaptured" && !setup.live_tagging) {
    yield warning("carcass_recaptured", "A tagged carcass that is seen again belongs on the dead-pitch sheet.");
  }
}

function* leftTwice({ records }, { id, kind, values }) {
  const isSame = (other) => other.id !== id && other.values.disposition === "left" && other.values.date === values.date;
  const tag = values.disposition === "left" && tagsOn(values).find((each) => records.withNumber(kind, "tag", each).some(isSame));
  if (tag) yield warning("left_twice", `Tag ${tag} was already left in place on this day.`);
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

function* unlabelledSample(season, { values }) {
  if ([values.otolith_taken, values.dna_taken].includes("yes") && !values.sample) {
    yield warning("sample_unlabelled", "With no sample number, the lab’s result cannot be matched to this fish.");
  }
}

export const SLIPS = [numberless, tagsAlike, carcassRecaptured, leftTwice, oddFecundity, repeatedCount, unlabelledSample, passageTimes];
