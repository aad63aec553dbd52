// Tag, sample and head numbers that advance by themselves.

const LAST_DIGITS = /\d+(?=\D*$)/;

/** "M0099" is followed by "M0100". A label with no digits has no successor. */
export function following(label) {
  if (!LAST_DIGITS.test(label)) return "";
  return label.replace(LAST_DIGITS, (digits) => String(BigInt(digits) + 1n).padStart(digits.length, "0"));
}

function kindsSharing(kind, column) {
  return column === "tag" || kind === "fecundity" ? [kind] : ["tagging", "recoveries"];
}

// A recapture's tag comes from another day's string.
const takesANumber = (column) => (record) => column !== "tag" || record.values.fate === "tagged";

/** The first free number from `label` on. */
export function firstFree(records, kind, column, label) {
  const isUsed = () => kindsSharing(kind, column).some((each) => records.withNumber(each, column, label).some(takesANumber(column)));
  while (label && isUsed()) label = following(label);
  return label;
}

/** Carries on from this sheet's last number, or else this crew's, or else one that no crew signed. */
export function nextNumber(records, kind, column, place) {
  const rank = ({ kind: its, values, order }) => {
    const ours = (values.crew ?? "") === (place.crew ?? "");
    return [its === kind, ours && values.date === place.date && values.reach === place.reach, ours, values.date ?? "", order];
  };
  const isOthers = ({ values }) => values.crew && values.crew !== place.crew; // they have a string of their own
  let last, best;
  for (const record of kindsSharing(kind, column).flatMap((each) => records.numbered(each, column)).filter(takesANumber(column))) {
    if (isOthers(record)) continue;
    const its = rank(record);
    const at = best ? its.findIndex((part, position) => part !== best[position]) : 0;
    if (!best || its[at] > best[at]) [last, best] = [record, its];
  }
  return last ? firstFree(records, kind, column, following(last.values[column])) : "";
}
