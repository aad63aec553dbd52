// The device's own page: what is unsent and why, and the ways of getting it out.

import { started } from "./badge.js";
import { button, field, fill, h, notice, oneAtATime, select } from "./dom.js";
import { isKept, keepPages, keptSeasons } from "./offline.js";
import { enqueue, outbox, queues, sendAgain, setAside, takeOver, unsent } from "./outbox.js";
import { readFile, saveFile } from "./queue_file.js";
import { page } from "./server.js";
import { sync, syncNow } from "./sync.js";
import { entries } from "./words.js";

const WHY = {
  offline: "The server cannot be reached. They will go by themselves when it can, while any page of Escapement is open.",
  server: "The server failed to take them. This device keeps trying.",
  storage: "This device’s storage failed. Reload the page.",
  forbidden: "You may no longer enter data in this season. Save them to a file for someone who may.",
};

const byId = (id) => document.getElementById(id);
const seasons = [...document.querySelectorAll("[data-season]")].map((item) => ({ item, id: Number(item.dataset.season), ...item.querySelector("a").dataset }));
const savedToFile = new Map();
let drawnWith;

function othersActions(queue) {
  // Only for someone who could open that season anyway.
  const mayTake = seasons.some(({ id, name }) => id === queue.season && name === queue.seasonName);
  return [
    h("p", {}, `They are ${queue.ownerName}’s, and will be sent when that person signs in here again.`),
    mayTake && h("div", { class: "actions" }, button("Send them under my name", oneAtATime(() => takeOver(queue)))),
  ];
}

function ownActions({ season }) {
  const trouble = sync.forbidden.has(season) ? "forbidden" : sync.trouble;
  const signIn = h("a", { href: `${page.loginUrl}?next=${page.deviceUrl}` }, "Sign in again to send them.");
  const save = async () => {
    const items = await unsent(season);
    if (items.length) saveFile(items);
    savedToFile.set(season, items);
    draw();
  };
  const remove = () => confirm("Is the file safe? These entries will no longer be sent from this device.") && setAside(savedToFile.get(season));
  return [
    h("p", {}, trouble === "sign-in" ? signIn : (WHY[trouble] ?? "Sending…")),
    h(
      "div",
      { class: "actions" },
      button("Send now", syncNow, { class: "primary" }),
      button("Save to a file", save),
      trouble === "forbidden" && savedToFile.has(season) && button("Stop trying", remove, { class: "danger" }),
    ),
  ];
}

async function draw() {
  const cards = (await queues()).map((queue) => {
    const title = queue.mine ? `${queue.seasonName}: ${entries(queue.count)}` : entries(queue.count);
    return h("div", { class: "card" }, h("h3", {}, title), queue.mine ? ownActions(queue) : othersActions(queue));
  });
  if (drawnWith === (drawnWith = cards.map((card) => card.textContent).join())) return;
  fill(byId("queues"), cards.length ? cards : notice("success", "Everything entered on this device has reached the server."));
}

async function markKeptSeasons() {
  for (const { id, url } of await keptSeasons()) {
    const mark = seasons.find((season) => season.id === id)?.item.querySelector(".badge");
    if (mark) mark.hidden = !(await isKept(url));
  }
}

function offerToLoad(file) {
  const named = seasons.filter(({ name }) => name === file.season);
  const options = [["", "Choose a season"], ...(named.length ? named : seasons).map(({ id, name, program }) => [String(id), `${name} (${program})`])];
  const target = select(options, named.length === 1 ? String(named[0].id) : "", { required: true });
  const load = oneAtATime(async () => {
    const { id, name } = seasons.find((season) => String(season.id) === target.value);
    try {
      await enqueue(id, name, file.entries);
      fill(byId("loading"), notice("success", `Loaded ${entries(file.entries.length)}. Any that the server already has will not count twice.`));
    } catch (error) {
      fill(byId("loading"), notice("problem", `Nothing was loaded: ${error.message}`));
    }
  });
  const actions = h("div", { class: "actions" }, h("button", { class: "primary" }, `Load ${entries(file.entries.length)}`));
  const unknown = !named.length && notice("warning", "None of your seasons has that name. Load it only into the same season under another name.");
  return h("form", { onsubmit: load }, h("p", {}, `The file is from ${file.season}.`), unknown, field("Load into", target), actions);
}

async function chooseFile({ target }) {
  const [file] = target.files;
  if (!file) return;
  fill(byId("loading"), await readFile(file).then(offerToLoad, (error) => notice("problem", error.message)));
  target.value = "";
}

async function sendEverythingAgain() {
  fill(byId("sent-again"), notice("success", `Sending ${entries(await sendAgain())} again.`));
}

await started;
for (const name of ["queued", "confirmed", "elsewhere"]) outbox.addEventListener(name, draw);
sync.addEventListener("round", draw);
byId("queue-file").addEventListener("change", chooseFile);
byId("send-again").addEventListener("click", oneAtATime(sendEverythingAgain));
await draw();
await markKeptSeasons();
await keepPages([]);
