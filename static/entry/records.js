// A season's records in memory, indexed so that a tap costs the same on a full sheet as on an empty one.

const NUMBERS = ["tag", "sample", "head"];

export const isNumbered = (values) => NUMBERS.some((name) => values[name]);
export const inOrder = (a, b) => a.order - b.order;

const sheetKey = (kind, { date, reach, crew }) => JSON.stringify([kind, date ?? "", reach ?? "", crew ?? ""]);

function keysOf({ kind, values }) {
  const numbers = NUMBERS.filter((name) => values[name]);
  return [kind, sheetKey(kind, values), ...numbers.flatMap((name) => [`${kind} ${name}`, `${kind} ${name} ${values[name]}`])];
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

  /** Those that have any number in `column`. */
  numbered(kind, column) {
    return this.#group(`${kind} ${column}`);
  }

  withNumber(kind, column, label) {
    return this.#group(`${kind} ${column} ${label}`).sort(inOrder);
  }
}
