// Shows what the checks found about a fish that is being typed.

import { releaseOf, warnings } from "./checks.js";
import { button, h, notice } from "./dom.js";
import { errors } from "./values.js";
import { day } from "./words.js";

function releaseNote({ records }, record) {
  const release = releaseOf(records, record)?.values;
  if (!release) return null;
  const lengths = [release.fork_length_mm && `${release.fork_length_mm} mm fork`, release.poh_length_mm && `${release.poh_length_mm} mm POH`];
  const fish = [release.sex, ...lengths].filter(Boolean).join(", ");
  return notice("", `Tag ${release.tag} was applied on ${day(release.date)} in reach ${release.reach}: ${fish}.`);
}

function findingNotice({ level, message, suggestions = [] }, offer) {
  const offers = offer ? suggestions.map(offer) : [];
  return notice(level === "error" ? "problem" : "warning", message, offers.length > 0 && h("span", { class: "offers" }, " Still out: ", offers));
}

/** The tag's release and the warnings, for values that may be only half typed. */
export function doubts(season, record, useTag) {
  const offer = (tag) => {
    const release = releaseOf(season.records, { ...record, values: { ...record.values, tag } });
    return button([tag, h("small", {}, ` ${release.values.sex}`)], () => useTag(tag), { "aria-label": `Use tag ${tag}, ${release.values.sex}` });
  };
  return [releaseNote(season, record), warnings(season, record).map((finding) => findingNotice(finding, offer))];
}

/** Marks the fields that cannot be stored and goes to the first; returns a notice for each. */
export function refusals(sheet, kind, values, form) {
  const found = errors(sheet.setup, kind, values);
  const controls = [...form.elements].filter((control) => control.name);
  const wrong = controls.filter((control) => found.some(({ column }) => column === control.name));
  for (const control of controls) control.setAttribute("aria-invalid", control.type !== "radio" && wrong.includes(control));
  wrong[0]?.focus();
  return found.map((finding) => findingNotice(finding));
}
