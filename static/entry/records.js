// A season's records in memory, indexed so that a tap costs the same on a full sheet as on an empty one.

const NUMBERS = ["tag", "sample", "head"];

/** A tag's number may be in either of a fish's columns, or in a resurvey's list. */
function labelsOf(values, name) {
  const labels = name === "tag" ? [values.tag, values.second_tag, ...String(values.tag_numbers ?? "").split(/[;,]/)] : [values[name]];
  return labels.map((label) => String(label ?? "").trim()).filter(Boolean);
}

export const isNumbered = (values) => NUMBERS.some((name) => labelsOf(values, name).length);
export const inOrder = (a, b) => a.order - b.order;

const sheetKey = (kind, { date, reach, crew }) => JSON.stringify([kind, date ?? "", reach ?? "", crew ?? ""]);
const dayKey = (kind, { date, reach }) => JSON.stringify([kind, date, reach]);

function keysOf({ kind, values }) {
  const numbers = NUMBERS.flatMap((name) => labelsOf(values, name).flatMap((label) => [`${kind} ${name}`, `${kind} ${name} ${label}`]));
  return [kind, sheetKey(kind, values), dayKey(kind, values), ...numbers];
}

export class Records {
  #byId = new Map();
  #groups = new Map();

  get(id) {
    return this.#byId.get(id);
  }

  /** A record is {id, kind, values, order}. */
  put(record) {
    this.remove(record.id);
    this.#byId.set(record.id, record);
    for (const key of keysOf(record)) {
      if (!this.#groups.has(key)) this.#groups.set(key, new Set());
      this.#groups.get(key).add(record);
    }
  }

  remove(id) {
    const record = this.#byId.get(id);
    if (record) for (const key of keysOf(record)) this.#groups.get(key).delete(record);
    this.#byId.delete(id);
  }

  #group(key) {
    return [...(this.#groups.get(key) ?? [])];
  }

  all(kind) {
    return this.#group(kind);
  }

  onSheet(kind, place) {
    return this.#group(sheetKey(kind, place)).sort(inOrder);
  }

  /** Every crew's, on one day in one reach. */
  onDay(kind, place) {
    return this.#group(dayKey(kind, place));
  }

  /** Those that have any number in `column`. */
  numbered(kind, column) {
    return this.#group(`${kind} ${column}`);
  }

  withNumber(kind, column, label) {
    return this.#group(`${kind} ${column} ${label}`).sort(inOrder);
  }
}
