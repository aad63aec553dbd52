// The queue of entries on this device. An entry leaves it only when the server has confirmed its id.

import { page } from "./server.js";
import { read, result, write, writeToDisk } from "./storage.js";

const KEEP_SENT_MS = 30 * 24 * 3600 * 1000;

/** Fires "queued", "confirmed" (with the items and their outcomes), and "elsewhere" for another tab's work. */
export const outbox = new EventTarget();

const otherTabs = new BroadcastChannel("escapement");
otherTabs.onmessage = () => outbox.dispatchEvent(new Event("elsewhere"));

function announce(name, detail) {
  outbox.dispatchEvent(new CustomEvent(name, { detail }));
  otherTabs.postMessage(name);
}

// crypto.randomUUID is missing on plain HTTP, which is how a camp laptop may serve its tablets.
export function newId() {
  const digits = [...crypto.getRandomValues(new Uint8Array(32))].map((byte) => byte % 16);
  [digits[12], digits[16]] = [4, 8 + (digits[16] % 4)];
  return digits.map((digit) => digit.toString(16)).join("").replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** Stores all of the entries or none, and resolves to their items once they are on the disk. */
export async function enqueue(season, seasonName, entries) {
  const items = entries.map((entry) => ({ owner: page.owner, ownerName: page.ownerName, season, seasonName, entry }));
  const seqs = await writeToDisk(["outbox"], (store) => Promise.all(items.map((item) => result(store.add(item)))));
  announce("queued");
  return items.map((item, at) => ({ ...item, seq: seqs[at] }));
}

export function unsent(season, limit) {
  return read(["outbox"], (store) => result(store.index("queue").getAll([page.owner, season], limit)));
}

/** One summary for each person and season that has unsent entries. */
export function queues() {
  return read(["outbox"], async (store) => {
    const index = store.index("queue");
    const found = [];
    let first = await result(index.get(IDBKeyRange.lowerBound([])));
    while (first) {
      const { owner, ownerName, season, seasonName } = first;
      const count = await result(index.count([owner, season]));
      found.push({ owner, ownerName, season, seasonName, count, mine: owner === page.owner });
      first = await result(index.get(IDBKeyRange.lowerBound([owner, season], true)));
    }
    return found;
  });
}

/** `confirmations` are pairs of an item and the server's outcome for it. */
export async function confirmSent(confirmations) {
  await write(["outbox", "sent", "records", "seasons"], async (store, sent, records, seasons) => {
    const hasCopy = await result(seasons.count(confirmations[0][0].season));
    for (const [item, { stored }] of confirmations) {
      const { season, entry } = item;
      store.delete(item.seq);
      sent.put({ ...item, sentAt: Date.now() });
      if (!stored || stored.deleted) records.delete([season, entry.record]);
      else if (hasCopy) records.put({ season, id: entry.record, kind: entry.kind, values: stored.values, order: stored.order });
    }
  });
  announce("confirmed", confirmations);
}

/** Queues again what was sent lately, in its first order. The server takes only what it lacks. */
export async function sendAgain(season) {
  const count = await writeToDisk(["outbox", "sent"], async (store, sent) => {
    const wanted = (item) => item.owner === page.owner && (season === undefined || item.season === season);
    const items = (await result(sent.getAll())).filter(wanted);
    for (const item of items) store.put(item);
    return items.length;
  });
  announce("queued");
  return count;
}

export function forgetOldSent() {
  return write(["sent"], async (sent) => {
    for (const seq of await result(sent.index("sentAt").getAllKeys(IDBKeyRange.upperBound(Date.now() - KEEP_SENT_MS)))) sent.delete(seq);
  });
}

/** Makes someone else's queue the signed-in person's to send. */
export async function takeOver({ owner, season }) {
  await writeToDisk(["outbox"], async (store) => {
    for (const item of await result(store.index("queue").getAll([owner, season]))) {
      store.put({ ...item, owner: page.owner, ownerName: page.ownerName });
    }
  });
  announce("queued");
}

/** For entries that went into a file because this person may no longer send them. */
export async function setAside(items) {
  await writeToDisk(["outbox", "sent"], (store, sent) => {
    for (const item of items) {
      store.delete(item.seq);
      sent.put({ ...item, sentAt: Date.now() });
    }
  });
  announce("queued");
}
