// One season as this device knows it: the server's records, with the unsent entries laid over them.

import { afterPause } from "./dom.js";
import { enqueue, newId, outbox, sendAgain } from "./outbox.js";
import { Records, isNumbered } from "./records.js";
import { page, pull } from "./server.js";
import { read, recordsOf, result, write } from "./storage.js";
import { sync, syncNow } from "./sync.js";
import { today } from "./words.js";

const DAYS_KEPT = 10;
const PULL_EVERY_MS = 8000;
const AFTER_THE_SERVERS = 1e15; // unsent records come last in the order of entry

function* rowsOf(tables, season) {
  for (const [kind, { columns, rows }] of Object.entries(tables)) {
    for (const [id, order, deleted, ...cells] of rows) {
      yield { season, id, kind, order, deleted, values: Object.fromEntries(columns.map((name, at) => [name, cells[at]])) };
    }
  }
}

/** Fires "change". */
export class Season extends EventTarget {
  records = new Records();
  state = { cursor: "", wholeDays: [], setup: null };
  #unsent = new Map(); // each record's unsent entry ids
  #days = [today()];
  #turn = Promise.resolve();
  #pulledAt = -Infinity;

  constructor(id, url) {
    super();
    Object.assign(this, { id, url });
  }

  get setup() {
    return this.state.setup;
  }

  async open() {
    const reload = afterPause(200, () => document.hidden || this.#inTurn(() => this.#load()));
    outbox.addEventListener("confirmed", ({ detail }) => this.#inTurn(() => this.#confirmed(detail)));
    outbox.addEventListener("elsewhere", reload);
    document.addEventListener("visibilitychange", reload);
    await this.#inTurn(() => this.#load());
    this.#days = [...new Set([...this.#days, ...this.state.wholeDays])].slice(0, DAYS_KEPT);
    sync.afterSending = () => this.#pull();
    syncNow();
  }

  isUnsent(id) {
    return this.#unsent.get(id)?.size > 0;
  }

  /** Asks for every record of a day, as against only the numbered fish. */
  wantDay(date) {
    this.#days = [...new Set([date, ...this.#days])].slice(0, DAYS_KEPT);
    if (!this.state.wholeDays.includes(date)) this.#pullSoon();
  }

  /**
   * Stores the changes that `plan` returns, each {id, kind, before, after, deleted}, and resolves to them.
   * `plan` runs after earlier writes have finished, so that two quick taps cannot both start the sheet.
   */
  write(plan) {
    return this.#inTurn(async () => {
      const changes = plan();
      const entries = changes.map(({ id, kind, before, after, deleted }) => ({
        id: newId(),
        record: id,
        kind,
        values: after ?? before,
        deleted: !after,
        base: before || deleted ? { values: before ?? after, deleted: Boolean(deleted) } : null,
      }));
      for (const item of await enqueue(this.id, this.setup.name, entries)) this.#layOver(item);
      return changes;
    });
  }

  #inTurn(work) {
    const done = this.#turn.then(work);
    this.#turn = done.then(() => this.dispatchEvent(new Event("change")), () => {});
    return done;
  }

  async #load() {
    const [state, records, items] = await read(["seasons", "records", "outbox"], (seasons, stored, queue) =>
      Promise.all([seasons.get(this.id), stored.getAll(recordsOf(this.id)), queue.index("queue").getAll([page.owner, this.id])].map(result)),
    );
    this.state = state ?? { ...this.state, cursor: "", wholeDays: [] };
    [this.records, this.#unsent] = [new Records(), new Map()];
    for (const record of records) this.records.put(record);
    for (const item of items) this.#layOver(item);
  }

  #layOver({ seq, entry }) {
    const { record: id, kind, values } = entry;
    this.#unsent.set(id, (this.#unsent.get(id) ?? new Set()).add(entry.id));
    this.#show({ id, kind, values, deleted: entry.deleted, order: this.records.get(id)?.order ?? AFTER_THE_SERVERS + seq });
  }

  #show(record) {
    if (record.deleted) this.records.remove(record.id);
    else this.records.put(record);
  }

  #confirmed(confirmations) {
    for (const [{ season, entry }, { outcome, stored }] of confirmations) {
      if (season !== this.id) continue;
      this.#unsent.get(entry.record)?.delete(entry.id);
      if (!this.isUnsent(entry.record)) this.#show({ id: entry.record, kind: entry.kind, ...(stored ?? { deleted: true }) });
      if (outcome !== "saved" || entry.kind === "sets") this.#pulledAt = -Infinity;
    }
  }

  #pullSoon() {
    this.#pulledAt = -Infinity;
    syncNow();
  }

  async #pull() {
    if (document.hidden || performance.now() - this.#pulledAt < PULL_EVERY_MS) return;
    const { cursor, wholeDays } = this.state;
    const days = this.#days.filter((day) => !wholeDays.includes(day));
    const reply = await pull(this.id, cursor, days);
    this.#pulledAt = performance.now();
    if (reply.rewound) await sendAgain(this.id);
    await this.#inTurn(() => this.#take(reply, cursor, days));
    if (this.#days.some((day) => !this.state.wholeDays.includes(day))) this.#pullSoon();
  }

  #isWanted({ kind, values, deleted }) {
    const isFish = kind === "tagging" || kind === "recoveries";
    return !deleted && (!isFish || isNumbered(values) || this.#days.includes(values.date));
  }

  async #take({ cursor, full, locked, waiting, setup, records }, asked, days) {
    const wholeDays = [...days, ...(full ? [] : this.state.wholeDays)].filter((day) => this.#days.includes(day));
    const state = { id: this.id, url: this.url, cursor, locked, waiting, wholeDays, setup: setup ?? this.setup };
    const dayDropped = this.state.wholeDays.some((day) => !this.#days.includes(day));
    const fish = dayDropped && !full ? ["tagging", "recoveries"].flatMap((kind) => this.records.all(kind)) : [];
    const rows = [...fish.filter((record) => !this.#isWanted(record)), ...rowsOf(records, this.id)];
    const taken = await write(["seasons", "records", "device"], async (seasons, stored, device) => {
      const [kept, owner] = await Promise.all([seasons.get(this.id), device.get("owner")].map(result));
      if ((kept?.cursor ?? "") !== asked || owner !== page.owner) return false; // another tab was first
      if (full) stored.delete(recordsOf(this.id));
      for (const row of rows) {
        if (this.#isWanted(row)) stored.put(row);
        else stored.delete([this.id, row.id]);
      }
      seasons.put(state);
      return true;
    });
    if (full || !taken) return this.#load();
    this.state = state;
    for (const row of rows) if (!this.isUnsent(row.id)) this.#show({ ...row, deleted: !this.#isWanted(row) });
  }
}
