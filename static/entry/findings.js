// Shows what the checks found about a fish that is being typed.

import { warnings } from "./checks.js";
import { button, h, notice } from "./dom.js";
import { fishIn, releaseOf, releaseOfNumber, tagsOn } from "./tags.js";
import { errors } from "./values.js";
import { day } from "./words.js";

function releaseNote({ records }, record) {
  const release = releaseOf(records, record)?.values;
  if (!release) return null;
  const lengths = [release.fork_length_mm && `${release.fork_length_mm} mm fork`, release.poh_length_mm && `${release.poh_length_mm} mm POH`];
  const fish = [release.sex, ...lengths].filter(Boolean).join(", ");
  return notice("", `Tag ${tagsOn(release).join(" / ")} was applied on ${day(release.date)} in reach ${release.reach}: ${fish}.`);
}

function findingNotice({ level, message, tag, suggestions = [] }, offer) {
  const offers = offer ? suggestions.map((meant) => offer(meant, tag)) : [];
  return notice(level === "error" ? "problem" : "warning", message, offers.length > 0 && [" Could it be:", h("span", { class: "offers" }, offers)]);
}

/** The warnings and the tag's release, for values that may be only half typed. `form` has the fields. */
export function doubts(season, record, form) {
  const use = (meant, misread) => {
    const input = ["tag", "second_tag", "tag_numbers"].map((name) => form.elements[name]).find((each) => each?.value.includes(misread));
    if (!input) return;
    input.value = input.value.trim() === misread ? meant : input.value.split(/[;,\s]+/).map((tag) => (tag === misread ? meant : tag)).join(";");
    input.dispatchEvent(new Event("input", { bubbles: true }));
    if (matchMedia("(pointer: fine)").matches) input.focus();
  };
  const offer = (meant, misread) => {
    const { sex } = releaseOfNumber(season.records, meant, record).values;
    return button([meant, h("small", {}, ` ${sex}`)], () => use(meant, misread), { "aria-label": `Use tag ${meant}, ${sex}` });
  };
  return [warnings(season, record).map((finding) => findingNotice(finding, offer)), fishIn(record).map((fish) => releaseNote(season, fish))];
}

/** Marks the fields that cannot be stored and goes to the first; returns a notice for each. */
export function refusals(sheet, kind, values, form) {
  const found = errors(sheet.setup, kind, values);
  const controls = [...form.elements].filter((control) => control.name);
  const wrong = controls.filter((control) => found.some(({ column }) => column === control.name));
  for (const control of controls) control.setAttribute("aria-invalid", control.type !== "radio" && wrong.includes(control));
  wrong[0]?.closest("details")?.setAttribute("open", "");
  wrong[0]?.focus();
  return found.map((finding) => findingNotice(finding));
}
