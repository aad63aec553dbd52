// What is unsent on this device and why, with the ways of getting it out. It needs no connection.

import { otherAddresses, settleAddress } from "./addresses.js";
import { forgetLoss, lostCount } from "./cleared.js";
import { button, field, fill, h, notice, oneAtATime, select } from "./dom.js";
import { drafts } from "./drafts.js";
import { outbox, queues, setAside, takeOver, unsent } from "./outbox.js";
import { byReachName, reachNames, saveFile } from "./queue_file.js";
import { page } from "./server.js";
import { standingOf } from "./standings.js";
import { checkAndSync, sync } from "./sync.js";
import { unfinishedList } from "./unfinished.js";
import { day, entries } from "./words.js";

/** @import { Item, OpenSeason, Queue } from "./sync_types" */

/** @type {Record<string, string>} */
const WHY = {
  offline: "The server cannot be reached. They will go by themselves when it can, while any page of Escapement is open.",
  server: "The server failed to take them. This device keeps trying.",
  full: "The server’s disk is full. They are safe here, and will go when it has room. Tell whoever looks after the server.",
  storage: "This device’s storage failed. Reload the page.",
  forbidden: "You may not enter data in this season. Save them to a file for someone who may.",
  gone: "The server no longer has this season, as happens when it is restored from an earlier backup. Nothing here is lost. Once an analyst has set the season up again, send them there, unless it was imported with these fish already in it.",
  elsewhere: "They were entered for another Escapement server than the one now at this address. They will go when that one is back.",
};

/** @type {Map<string | number, Item[]>} */
const savedToFile = new Map();

/**
 * A form that asks which season some entries belong in.
 * @param {OpenSeason[]} seasons
 * @param {{label: string, action: string, chosen?: string}} words
 * @param {(season: OpenSeason) => Promise<unknown>} use
 */
export function seasonChoice(seasons, { label, action, chosen = "" }, use) {
  const options = [["", "Choose a season"], ...seasons.map(({ id, name, program }) => [id, `${name} (${program})`])];
  const target = select(options, chosen, { required: true });
  const onsubmit = oneAtATime(() => use(seasons.filter(({ id }) => id === target.value)[0]));
  return h("form", { onsubmit }, field(label, target), h("div", { class: "actions" }, h("button", { class: "primary" }, action)));
}

/**
 * @param {Queue} queue
 * @param {OpenSeason[]} seasons
 */
function rehoming(queue, seasons) {
  return seasonChoice(seasons, { label: "The same season, as the server now has it", action: "Send them to this season" }, async ({ id, name }) => {
    if (name !== queue.seasonName && !confirm(`These fish were entered in ${queue.seasonName}. Add them to ${name}?`)) return;
    const names = await reachNames(queue.season);
    await takeOver(queue, (/** @type {Item} */ item) => ({ ...item, season: id, seasonName: name, entry: byReachName(item.entry, names) }));
  });
}

/**
 * @param {Queue} queue
 * @param {OpenSeason[]} seasons
 * @param {string} [absent]
 */
function othersCard(queue, seasons, absent) {
  // Only for someone who could open that season anyway; a season that is gone has nobody to ask.
  const mayTake = absent === "gone" ? seasons.length > 0 : seasons.some(({ id }) => id === queue.season);
  return [
    h("h3", {}, entries(queue.count)),
    h("p", {}, `They are ${queue.ownerName}’s, and will be sent when that person signs in here again.`),
    mayTake && h("div", { class: "actions" }, button("Send them under my name", oneAtATime(() => takeOver(queue)))),
  ];
}

/**
 * @param {Queue} queue
 * @param {OpenSeason[]} seasons
 * @param {string | undefined} absent
 * @param {() => void} redraw
 */
function ownCard(queue, seasons, absent, redraw) {
  const { season } = queue;
  const trouble = absent ?? (sync.forbidden.has(season) ? "forbidden" : sync.trouble);
  const signIn = h("a", { href: `${page.loginUrl}?next=${page.deviceUrl}` }, "Sign in again to send them.");
  const save = async () => {
    const items = await unsent(season);
    if (items.length) await saveFile(items);
    savedToFile.set(season, items);
    redraw();
  };
  const remove = () => confirm("Is the file safe? These entries will no longer be sent from this device.") && setAside(savedToFile.get(season));
  return [
    h("h3", {}, `${queue.seasonName}: ${entries(queue.count)}`),
    h("p", {}, trouble === "sign-in" ? signIn : (WHY[trouble] ?? "Sending…")),
    absent && seasons.length > 0 && rehoming(queue, seasons),
    h(
      "div",
      { class: "actions" },
      !absent && button("Send now", checkAndSync, { class: "primary" }),
      button("Save to a file", save),
      (absent || trouble === "forbidden") && savedToFile.has(season) && button("Stop trying", remove, { class: "danger" }),
    ),
  ];
}

function lossCard() {
  const what = `This browser cleared its storage while it held ${entries(lostCount())} that had not been sent.`;
  const advice = "Compare the latest sheets with your paper or your memory, and enter what is missing.";
  return [notice("problem", `${what} ${advice}`), h("div", { class: "actions" }, button("I have checked", forgetLoss))];
}

/** @param {import("./addresses.js").Address} other */
function addressCard(other) {
  const link = h("a", { href: other.address + page.deviceUrl }, other.address);
  return [
    h("h3", {}, "Entries may be waiting under an old address"),
    h("p", {}, "You used ", link, ` in a browser like this one until ${day(other.last_seen.slice(0, 10))}. What was entered there and not sent cannot be seen from here.`),
    h("p", {}, "Open that address, or a tab that is still on it. If its entries cannot be sent, save them to a file and load that here."),
    h("div", { class: "actions" }, button("Nothing is waiting there", () => settleAddress(other))),
  ];
}

function allClear() {
  if (sync.checking) return notice("", "Checking with the server…");
  if (!sync.trouble) return notice("success", "Everything entered on this device has reached the server.");
  return notice("", "Nothing is waiting on this device. The server could not be asked just now whether it still has everything.");
}

/**
 * Keeps `element` up to date until `signal` aborts.
 * @param {HTMLElement} element
 * @param {OpenSeason[]} seasons those that entries may be sent to
 * @param {AbortSignal} [signal]
 */
export function showUnsent(element, seasons, signal) {
  let drawnWith = "";
  let drawing = Promise.resolve();

  async function draw() {
    const parts = [...(lostCount() ? [lossCard()] : []), ...otherAddresses().map(addressCard)];
    const unfinished = await unfinishedList();
    if (unfinished.length) parts.push(unfinished);
    for (const queue of await queues()) {
      const { absent } = await standingOf(queue.season);
      parts.push(queue.mine ? ownCard(queue, seasons, absent, redraw) : othersCard(queue, seasons, absent));
    }
    const cards = parts.length ? parts.map((part) => h("div", { class: "card" }, part)) : [allClear()];
    if (drawnWith !== (drawnWith = cards.map((card) => card.textContent).join())) fill(element, cards);
  }

  function redraw() {
    return (drawing = drawing.then(draw).catch(console.error));
  }

  for (const name of ["queued", "confirmed", "rearranged", "elsewhere"]) outbox.addEventListener(name, redraw, { signal });
  sync.addEventListener("round", redraw, { signal });
  drafts.addEventListener("change", redraw, { signal });
  return redraw();
}
