// A PIT reader or barcode scanner is a keyboard that types a code at once and presses Enter.
// Wherever its keys land, they are taken back out and handed over as a code. scanned_fields.js says where that belongs.

import { TAG_FIELDS, setText } from "./controls.js";
import { isPitCode } from "./numbers.js";
import { labelFields, shapeOf } from "./scanned_fields.js";
import { releasesOf } from "./tags.js";

/** @typedef {import("./sheet_types.js").OpenSheet} Sheet */
/** @typedef {HTMLInputElement | HTMLTextAreaElement} Field */
/** @typedef {{text: string, at: number, field?: Field, before: string}} Key */

const PAUSE_MS = 1200; // ends a code that has no Enter
const BURST_GAP_MS = 100;
const MACHINE_GAP_MS = 50; // on average; no hand keeps this up
const HAND_GAP_MS = 15, HAND_GAP_RATIO = 3; // a gap over both of these breaks a scanner's rhythm
const ECHO_MS = 200;
const LONG_CODE = 8, SHORT_CODE = 4;
const PIT_LENGTHS = [16, 15, 14];
const CODE = /^(?=.*\d)[a-z\d][\w.-]*$/i;

/** @type {(keys: Key[]) => string} */
const textOf = (keys) => keys.map(({ text }) => text).join("").replace(/^(\d{3}) (?=\d{12}$)/, "$1");

/** @type {(target: EventTarget | null) => Field | undefined} */
function fieldOf(target) {
  const takesText = target instanceof HTMLTextAreaElement || (target instanceof HTMLInputElement && !["radio", "checkbox"].includes(target.type));
  return takesText ? target : undefined;
}

/**
 * Whether a short code, typed at a machine's speed, is more likely a tag than what belongs in the field.
 * @type {(sheet: Sheet, code: string, field: Field) => boolean}
 */
function isMisplacedTag({ season: { records }, setup }, code, field) {
  const { name, form } = field;
  if (!form?.querySelector('[name="tag"]') || [...TAG_FIELDS, "weight_g", "notes"].includes(name)) return false;
  const isKnown = releasesOf(records, code).length > 0;
  if (name === "sex") {
    return /^\d/.test(code) || isKnown || records.numbered("tagging", "tag").some(({ values }) => shapeOf(values.tag) === shapeOf(code));
  }
  const length = setup.limits.lengths[name];
  if (length) return code.length >= SHORT_CODE && !(/^[1-9]/.test(code) && Number(code) <= length.longest);
  return code.length >= SHORT_CODE && isKnown;
}

/**
 * Whether a code has the shape of a tag or a label that the season already holds.
 * @type {(sheet: Sheet, code: string) => boolean}
 */
function hasKnownShape(sheet, code) {
  const { records } = sheet.season;
  const names = [...TAG_FIELDS, ...labelFields(sheet)];
  const rows = [...records.numbered("tagging", "tag"), ...records.all(sheet.kind)];
  return rows.some(({ values }) => names.some((name) => shapeOf(String(values[name] ?? "")) === shapeOf(code)));
}

/**
 * The burst without the digits of a length that was typed just before the scan.
 * The scan begins where a hand's rhythm ends; or, if the rhythm does not show that, where a code of a known shape begins.
 * @type {(sheet: Sheet, burst: Key[]) => Key[]}
 */
function withoutTypedLength(sheet, burst) {
  const limits = sheet.setup.limits.lengths[burst[0].field?.name ?? ""];
  if (!limits) return burst;
  const starts = [];
  for (let start = 1; start <= burst.length - SHORT_CODE; start += 1) {
    const { before } = burst[start];
    if (/^[1-9]/.test(before) && Number(before) >= limits.shortest && Number(before) <= limits.longest) starts.push(start);
  }
  if (!starts.length || hasKnownShape(sheet, textOf(burst))) return burst;
  const gapBefore = (/** @type {number} */ at) => burst[at].at - burst[at - 1].at;
  /** @param {number} start */
  function followsAHand(start) {
    const scannersGap = (burst[burst.length - 1].at - burst[start].at) / (burst.length - 1 - start);
    return gapBefore(start) > Math.max(HAND_GAP_MS, HAND_GAP_RATIO * scannersGap);
  }
  const start = starts.filter(followsAHand).at(-1) ?? starts.find((at) => hasKnownShape(sheet, textOf(burst.slice(at))));
  return burst.slice(start ?? 0);
}

/**
 * The last of the keys, if they were a scan. `endedAt` is the moment of Enter or Tab.
 * @type {(sheet: Sheet, keys: Key[], endedAt?: number) => Key[] | undefined}
 */
function scanAmong(sheet, keys, endedAt) {
  if (keys.every(({ field }) => !field)) return keys.length > 1 && CODE.test(textOf(keys)) ? keys : undefined;
  const pit = PIT_LENGTHS.map((length) => keys.slice(-length)).find((last) => isPitCode(textOf(last)));
  if (pit) return pit;
  const paused = keys.map((key, at) => at === 0 || key.at - keys[at - 1].at > BURST_GAP_MS);
  const burst = withoutTypedLength(sheet, keys.slice(paused.lastIndexOf(true)));
  const [code, [{ field, at }]] = [textOf(burst), burst];
  if (!field || !endedAt || !CODE.test(code)) return undefined;
  const isMachine = burst.length > 2 && (endedAt - at) / burst.length <= MACHINE_GAP_MS;
  if (labelFields(sheet).includes(field.name)) return isMachine && code.length >= SHORT_CODE ? burst : undefined;
  if (/^[a-z]/.test(code) && !releasesOf(sheet.season.records, code).length) return undefined; // a one-key code, then a number
  if (!field.form?.querySelector('[name="tag"], [name="tag_numbers"]')) return undefined;
  return isMachine && ((code.length >= LONG_CODE && field.name !== "notes") || isMisplacedTag(sheet, code, field)) ? burst : undefined;
}

/**
 * @param {Sheet} sheet
 * @param {(code: string) => void} scanned
 * @param {(() => void) | undefined} focusGrid gives a key that is pressed outside any field somewhere to land
 * @param {AbortSignal} signal
 */
export function listenForScans(sheet, scanned, focusGrid, signal) {
  /** @type {Key[]} */
  let keys = [];
  let [timer, scannedAt] = [0, -Infinity];

  /** @param {number} [endedAt] */
  function finish(endedAt) {
    const scan = keys.length > 0 && !signal.aborted && scanAmong(sheet, keys, endedAt);
    keys = [];
    if (!scan) return false;
    for (const { field, before } of [...scan].reverse()) if (field) setText(field, before);
    scan[0].field?.focus();
    scanned(textOf(scan));
    return true;
  }

  /** @param {KeyboardEvent} event */
  function pressed(event) {
    const { key, timeStamp } = event;
    let field = fieldOf(event.target);
    if (["Shift", "CapsLock", "NumLock"].includes(key)) return;
    clearTimeout(timer);
    if (key === "Enter" || key === "Tab") {
      const isEcho = key === "Enter" && timeStamp - scannedAt < ECHO_MS; // some end a code with two
      const movesOn = key === "Tab" && [...TAG_FIELDS, ...labelFields(sheet)].includes(field?.name ?? "");
      if (!isEcho && (movesOn || !finish(timeStamp))) return void (keys = []);
      scannedAt = timeStamp;
      event.preventDefault();
      event.stopImmediatePropagation();
    } else if (key?.length !== 1 || event.ctrlKey || event.metaKey || event.altKey || (key === " " && !keys.length)) {
      keys = [];
    } else {
      if (!field && focusGrid && !document.querySelector("dialog[open]")) {
        focusGrid();
        field = fieldOf(document.activeElement);
      }
      if (!field) event.preventDefault(); // it would choose from a list, or start a search
      keys.push({ text: key, at: timeStamp, field, before: field?.value ?? "" });
      scannedAt = -Infinity;
      timer = setTimeout(() => finish(), PAUSE_MS);
    }
  }

  addEventListener("keydown", pressed, { signal, capture: true });
  addEventListener("pointerdown", () => (keys = []), { signal, capture: true });
}
