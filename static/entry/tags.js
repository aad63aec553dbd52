// A tag's number may stand in either of a fish's two columns, or in a resurvey's list.

/** @typedef {import("./sheet_types.js").SeasonOnDevice["records"]} Records */
/** @typedef {import("./sheet_types.js").Row} Row */

/** @type {(text?: string) => string[]} */
export const listedTags = (text) => (text ?? "").split(/[;,]/).map((tag) => tag.trim()).filter(Boolean);

/** @type {(values: Row["values"]) => string[]} */
export const tagsOn = ({ tag, second_tag }) => [...new Set([tag, second_tag])].filter(Boolean);

/** @type {(row: Row) => boolean} */
export const isRelease = ({ values }) => values.fate === "tagged";

/** @type {(row: Row) => boolean} */
export const isSighting = ({ kind, values }) => tagsOn(values).length > 0 && (kind === "recoveries" || values.fate === "recaptured");

/**
 * A resurvey's row is a chopped carcass for each number that it lists. Any other row is itself.
 * @type {(row: Row) => Row[]}
 */
export function fishIn(row) {
  if (row.kind !== "resurveys") return [row];
  return listedTags(row.values.tag_numbers).map((tag) => ({ ...row, kind: "recoveries", values: { ...row.values, tag, disposition: "chopped" } }));
}

/** @type {(records: Records, tag: string) => Row[]} */
export const releasesOf = (records, tag) =>
  records.withNumber("tagging", "tag", tag).filter(isRelease).sort((a, b) => a.values.date.localeCompare(b.values.date));

/**
 * A number that was applied twice goes to its latest release by the day on which the fish was seen.
 * @type {(records: Records, tag: string, fish: Row) => Row | undefined}
 */
export function releaseOfNumber(records, tag, fish) {
  const releases = releasesOf(records, tag).filter(({ id }) => id !== fish.id);
  return releases.filter(({ values }) => values.date <= fish.values.date).at(-1) ?? releases[0];
}

/** @type {(records: Records, fish: Row) => Row | undefined} */
export function releaseOf(records, fish) {
  return isSighting(fish) ? tagsOn(fish.values).map((tag) => releaseOfNumber(records, tag, fish)).find(Boolean) : undefined;
}

/**
 * The recaptures, carcasses and resurveyed carcasses that bear any of the numbers.
 * @type {(records: Records, tags: string[]) => Row[]}
 */
export function sightingsOf(records, tags) {
  const rows = ["recoveries", "tagging", "resurveys"].flatMap((kind) => tags.flatMap((tag) => records.withNumber(kind, "tag", tag)));
  return [...new Set(rows)].flatMap(fishIn).filter((fish) => isSighting(fish) && tagsOn(fish.values).some((tag) => tags.includes(tag)));
}

/**
 * A live fish that is caught again needs no second look: with no sex given, it has that of its release.
 * @type {(records: Records, values: Row["values"]) => Row["values"]}
 */
export function withSexOfRelease(records, values) {
  if (values.sex || values.fate !== "recaptured") return values;
  return { ...values, sex: releaseOf(records, { kind: "tagging", values })?.values.sex ?? "" };
}

/**
 * Whether to offer a second tag. Until someone chooses on this device, it goes by most of the sheet's tagged fish.
 * @type {(sheet: import("./sheet_types.js").OpenSheet) => boolean}
 */
export function givesTwoTags(sheet) {
  if (sheet.kind !== "tagging") return false;
  const released = sheet.rows().filter(isRelease);
  const withTwo = released.filter(({ values }) => values.tag && values.second_tag);
  return sheet.preferences.twoTags ?? 2 * withTwo.length > released.length;
}
