// A device with no screen: the real sheets, queue and sync over a real IndexedDB. rig.py is its clock and its network.

let [clock, waiting, wake] = [0, null, () => {}];
window.setTimeout = () => 0;
performance.now = () => clock;
window.fetch = (url, { method = "GET", headers, body }) =>
  new Promise((resolve, reject) => {
    waiting = { resolve, reject };
    wake({ request: { url, method, headers, body } });
  });

const load = (name) => import(`/static/entry/${name}.js`);
const modules = await Promise.all(["cleared", "drafts", "offline", "outbox", "preferences", "season", "sheet", "steps", "sync", "walk_sheet"].map(load));
const { repairIfCleared, claimDevice, enqueue, queues, unsent, Season, Sheet, changesToTurn, round, sync } = Object.assign({}, ...modules);
const { draftOf, keepDraft, preferences, unfinishedSheets, WalkSheet } = Object.assign({}, ...modules);
await repairIfCleared();
await claimDevice();

let season, inForm;
const sheets = new Map();

const placeOf = ({ date, reach, crew }) => ({ date, reach: season.reachWithId(reach).name, crew });

/** A sheet stays open, through any renaming, until the page is loaded again. */
function sheetAt(spot) {
  const key = JSON.stringify(spot);
  if (!sheets.has(key)) sheets.set(key, new (spot.name === "walk" ? WalkSheet : Sheet)(season, spot.name, placeOf(spot), preferences(season.id)));
  season.wantDay(spot.date);
  return sheets.get(key);
}

const stateOf = (version) => (!version || version.deleted ? null : [version.values.date, version.reach_id, version.values.crew, version.values.count]);
const isFish = ({ kind }) => kind === "recoveries" || kind === "tagging";
const named = (sheet, names) => sheet.rows().filter(({ values }) => names.includes(values.notes));

/** Resolves to each fish that the person changed: its name, what they saw, and what they meant. */
async function onSheet(spot, act) {
  const [sheet, before] = [sheetAt(spot), season.steps.steps.at(-1)];
  await act(sheet);
  if (sheet.said.failed) throw new Error(sheet.said.text);
  const step = season.steps.steps.at(-1);
  const changes = step === before ? [] : changesToTurn({ ...step, undone: !step.undone });
  return changes.filter(isFish).map((change) => [change.after.values.notes, stateOf(change.before), stateOf(change.after)]);
}

const actions = {
  async open(page) {
    await (season = new Season({ ...page, url: "/" })).open();
  },
  async sync(seconds) {
    clock += seconds * 1000;
    await round();
    await season?.write(() => null);
    return sync.trouble;
  },
  queues,
  hasCopy: () => Boolean(season.setup),
  unsent: async () => (await unsent(season.id)).map(({ entry }) => entry),
  load: async (entries) => void (await enqueue(season.id, "From a file", entries)),
  fish: (spot) => Object.fromEntries(sheetAt(spot).rows().map((row) => [row.values.notes, stateOf(row)])),
  visits: () => season.records.all("visits").map(({ values, reach_id }) => [values.date, reach_id, values.crew, values.activity]),
  add: (spot, rows) => onSheet(spot, (sheet) => sheet.add(rows.map((texts) => sheet.read({ sex: "male", ...texts })))),
  unfinished: () => unfinishedSheets().length,
  typeFish: (spot, texts) => keepDraft(sheetAt(spot), "form", texts),
  async finishFish(spot) {
    const changes = await actions.add(spot, [draftOf(sheetAt(spot), "form")]);
    keepDraft(sheetAt(spot), "form");
    return changes;
  },
  tally: (spot, fish) => sheetAt(spot).tally(sheetAt(spot).parts[0], ["live"], fish),
  // Twice at once, as when Save is pressed and the sheet is left.
  saveWalk: async (spot) => (await Promise.all([sheetAt(spot).save(), sheetAt(spot).save()])).flat(),
  correct: (spot, name, count) => onSheet(spot, (sheet) => named(sheet, [name]).map((row) => sheet.change(row, { ...row.values, count }))[0]),
  openForm: (spot, name) => void ([inForm] = named(sheetAt(spot), [name])),
  saveForm: (spot, count) => onSheet(spot, (sheet) => sheet.change(inForm, { ...inForm.values, count })),
  removeRows: (spot, names) => onSheet(spot, (sheet) => sheet.removeRows(named(sheet, names))),
  moveRows: (spot, names, to) => onSheet(spot, (sheet) => sheet.moveRows(named(sheet, names), placeOf(to))),
  removeSheet: (spot) => onSheet(spot, (sheet) => sheet.removeSheet()),
  moveSheet: (spot, to) => onSheet(spot, (sheet) => sheet.moveTo(placeOf(to))),
  undo: (spot) => onSheet(spot, (sheet) => sheet.undo()),
  redo: (spot) => onSheet(spot, (sheet) => sheet.redo()),
  effort: (spot, texts) =>
    onSheet(spot, (sheet) => {
      const visit = sheet.visit();
      const values = sheet.read({ activity: sheet.activity, ...visit?.values, ...texts }, "visits");
      return visit ? sheet.change(visit, values) : sheet.add([values], "Effort", "visits");
    }),
};

/** Each call runs until the action ends or makes a request. */
const until = (go) => new Promise((resolve) => ((wake = resolve), go()));

export const start = (name, args) =>
  until(() => (async () => actions[name](...args))().then((result) => wake({ result }), (error) => wake({ error: error.stack })));

export const answer = (reply) =>
  until(() => (reply ? waiting.resolve(new Response(reply.body, reply)) : waiting.reject(new TypeError("No signal"))));
