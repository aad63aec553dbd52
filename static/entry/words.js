// How records, numbers and dates are written on the sheets.

const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
const NUMBER = new Intl.NumberFormat("en");
const CHOICES = { released: "Let go", left: "Left in place", recovery: "Dead pitch", index: "Index counts", removal: "Removals", non_fresh: "Not fresh" };
const PLACE = ["date", "reach", "crew"];

export const number = (value) => NUMBER.format(value);
export const counted = (count, one, many = `${one}s`) => `${number(count)} ${count === 1 ? one : many}`;
export const entries = (count) => counted(count, "entry", "entries");
export const capital = (text) => text.charAt(0).toUpperCase() + text.slice(1);
export const day = (iso) => iso.replace(/(\d+)-(\d+)-0?(\d+)/, (_, year, month, date) => `${date} ${MONTHS[month - 1]} ${year}`);
export const choiceLabel = (choice) => CHOICES[choice] ?? capital(String(choice));
export const isBlank = (value) => value === "" || value == null;

/** "3 rows, 145 fish" */
export function rowsAndFish(rows) {
  const amounts = rows.map(({ values }) => values.count ?? values.examined ?? values.upstream).filter((amount) => amount !== undefined);
  const fish = amounts.length && "upstream" in rows[0].values ? "fish up" : "fish";
  return counted(rows.length, "row") + (amounts.length ? `, ${number(amounts.reduce((sum, amount) => sum + amount))} ${fish}` : "");
}

export function today() {
  const now = new Date();
  return new Date(now - now.getTimezoneOffset() * 60000).toISOString().slice(0, 10);
}

const PHRASES = {
  sex: (sex) => sex,
  count: (count, values) => ("sex" in values ? `× ${number(count)}` : `${number(count)} fish`),
  fate: (fate) => choiceLabel(fate).toLowerCase(),
  condition: (condition) => choiceLabel(condition).toLowerCase(),
  otolith_taken: (answer) => (answer === "yes" ? "otoliths taken" : ""),
  dna_taken: (answer) => (answer === "yes" ? "DNA taken" : ""),
  mark: (mark, values) => {
    if (mark !== "secondary" && !values.tag && !values.second_tag) return "marked, number unreadable";
    return { secondary: "secondary mark only", both: "secondary mark too" }[mark];
  },
  spawned: (share) => `${share}% spawned`,
  disposition: () => "left in place",
  activity: choiceLabel,
  species: (species) => species,
  examined: (count) => `${number(count)} examined`,
  tags_found: (count) => (count ? `${counted(count, "tag")} found` : ""),
  live: (count) => `${number(count)} live`,
  dead: (count) => `${number(count)} dead`,
  new_redds: (count) => counted(count, "redd"),
  purpose: (purpose) => purpose,
  counted: () => "already counted",
  minutes: (minutes) => `${minutes} min`,
  upstream: (count, { downstream }) => (count || !downstream ? `${number(count)} up` : ""),
  downstream: (count) => `${number(count)} down`,
  usable: () => "not usable",
  set: (label) => `set ${label}`,
  notes: (notes) => `“${notes}”`,
};

function phrase(column, values) {
  const value = values[column.name];
  if (PLACE.includes(column.name) || isBlank(value) || value === column.default) return "";
  if (column.name in PHRASES) return PHRASES[column.name](value, values);
  const [, label, unit] = column.label.match(/^(.*?)(?: \((.*)\))?$/);
  return [label.replace(/^.(?=[a-z])/, (first) => first.toLowerCase()), value, unit].filter((part) => !isBlank(part)).join(" ");
}

/** "Female, tag 204, 100% spawned" */
export function describe(columns, values) {
  const sexFirst = Object.values(columns).sort((a, b) => (b.name === "sex") - (a.name === "sex"));
  return capital(sexFirst.map((column) => phrase(column, values)).filter(Boolean).join(", "));
}

/** "Slate coho 2026", led by the species where the season's name lacks it, and followed by a sheet's other species. */
export function seasonAndSpecies({ setup: { name, species }, species: all = [] }) {
  const own = name.toLowerCase().includes(species.toLowerCase()) ? name : `${capital(species)} · ${name}`;
  const others = all.slice(1).map(({ label }) => label.replace(/^.(?=[a-z]+$)/, (first) => first.toLowerCase()));
  return others.length ? `${own}, with ${others.join(", ")}` : own;
}

export const placeOf = (place) => [day(place.date), place.reach && `reach ${place.reach}`, place.crew && `crew ${place.crew}`].filter(Boolean).join(" · ");
