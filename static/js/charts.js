// <drawn-chart> draws the description in its data-panels, and reads out values on hover, touch and focus.
// The same description is drawn for print by estimates/reports/charts.

import { box, drawPanel, shape } from "./chart_panel.js";
import { placeRange, placeWords, positions, slotWidth, valueRange, valueWords } from "./chart_scales.js";
import { element } from "./elements.js";

/** @import { Panel, Range, Series } from "./chart_scales.js" */
/** @import { Layout, Plot } from "./chart_panel.js" */

/**
 * One day, year or category of one panel.
 * @typedef {{panel: Panel, plot: Plot, place: number, values: Range}} Stop
 */

const COLOURS = 6; // the classes colour-0 to colour-5 of charts.css
const NARROWEST_PANEL = 300;
const PANEL_GAP = 24;
const MOST_TIMES_APART = 10;

/** Return a name and its words for each series that has a value at a stop. @param {Stop} stop */
function readings({ panel, place }) {
  const unit = panel.y_label.endsWith("(%)") ? "%" : "";
  const found = [];
  const stacked = [];
  for (const series of panel.series) {
    const at = positions(panel, series).indexOf(place);
    const [value, lower, upper] = [series.y, series.lower, series.upper].map((list) => list?.[at] ?? null);
    const limits = lower === null || upper === null ? "" : `${valueWords(lower)} to ${valueWords(upper)}`;
    if (series.style === "band" && limits) found.push([series.name, limits]);
    else if (value !== null) found.push([series.name, `${valueWords(value)}${unit}${limits && ` (${limits})`}`]);
    if (series.style === "stacked" && value !== null) stacked.push(value);
  }
  if (stacked.length > 1 && !unit) found.push(["Total", valueWords(stacked.reduce((sum, value) => sum + value))]);
  return found;
}

/** Panels of one quantity side by side share a range, unless a creek beside a river would be a flat line.
 * @param {Panel} panel @param {Panel[]} beside @returns {Range} */
function sharedValueRange(panel, beside) {
  const ranges = beside.filter((other) => other.y_label === panel.y_label).map(valueRange);
  const highs = ranges.map(([, high]) => high);
  if (Math.max(...highs) > MOST_TIMES_APART * Math.min(...highs)) return valueRange(panel);
  return [Math.min(...ranges.map(([low]) => low)), Math.max(...highs)];
}

/** @type {WeakMap<Element, Panel[]>} */
const panelsOfTables = new WeakMap();

/** Return the panels of all the sketches in a sketch's table, which share their days. @param {Element} sketch */
function panelsBeside(sketch) {
  const table = sketch.closest("table") ?? sketch.parentElement ?? sketch;
  const read = () => [...table.querySelectorAll(".sketch")].flatMap((each) => JSON.parse(each.getAttribute("data-panels") ?? "[]"));
  const panels = panelsOfTables.get(table) ?? read();
  panelsOfTables.set(table, panels);
  return panels;
}

class DrawnChart extends HTMLElement {
  /** @type {Stop[]} */
  stops = [];
  at = -1; // the stop that is being read
  drawnWidth = 0;
  note = element("div", "chart-values");
  band = shape(null, "path", { class: "chart-band" });
  // Drawing changes the element's height, so it waits until the observer has finished.
  resizing = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));

  constructor() {
    super();
    this.note.setAttribute("aria-live", "polite");
    this.addEventListener("pointermove", (event) => this.pointAt(event));
    this.addEventListener("pointerdown", (event) => this.pointAt(event));
    this.addEventListener("pointerleave", (event) => event.pointerType === "mouse" && this.read(-1));
    this.addEventListener("focus", () => this.matches(":focus-visible") && this.read(0));
    this.addEventListener("blur", () => this.read(-1));
    this.addEventListener("keydown", (event) => this.press(event));
  }

  connectedCallback() {
    this.resizing.observe(this);
    this.draw();
  }

  disconnectedCallback() {
    this.resizing.disconnect();
  }

  draw() {
    if (!this.clientWidth || this.clientWidth === this.drawnWidth) return;
    this.drawnWidth = this.clientWidth;
    /** @type {Panel[]} */
    const panels = JSON.parse(this.dataset.panels ?? "[]");
    const isSketch = this.classList.contains("sketch");
    // A few panels over time are stacked, so that their days line up.
    const isStacked = panels.length <= 4 && panels.some((panel) => ["date", "year"].includes(panel.x_kind));
    const fit = Math.floor((this.drawnWidth + PANEL_GAP) / (NARROWEST_PANEL + PANEL_GAP));
    const columns = isStacked ? 1 : Math.max(Math.min(fit, panels.length, panels.length === 4 ? 2 : 3), 1);
    const width = Math.floor((this.drawnWidth + PANEL_GAP) / columns - PANEL_GAP);
    const height = isSketch ? this.clientHeight : Math.min(Math.max(0.36 * width, 160), panels.length > 1 ? 160 : 260);
    const lookOf = isSketch ? () => "colour-0" : looks(panels);
    this.stops = [];
    const drawn = panels.map((panel) => {
      const values = sharedValueRange(panel, columns > 1 ? panels : [panel]);
      return this.drawOne(panel, { width, height, places: placeRange(panel, isSketch ? panelsBeside(this) : panels), values, lookOf, isSketch });
    });
    this.style.setProperty("--columns", String(columns));
    this.replaceChildren(...drawn, this.note);
    this.read(-1);
  }

  /** Return a panel under its heading, and add its stops. @param {Panel} panel @param {Layout} layout */
  drawOne(panel, layout) {
    const plot = drawPanel(panel, layout);
    if (layout.isSketch) return plot.svg;
    const places = new Set(panel.series.flatMap((series) => positions(panel, series)));
    for (const place of [...places].sort((one, other) => one - other)) {
      const stop = { panel, plot, place, values: layout.values };
      if (readings(stop).length) this.stops.push(stop);
    }
    const heading = element("div", "chart-key", element("span", "", element("b", "", panel.title ?? ""), panel.title ? " · " : "", panel.y_label));
    for (const series of panel.series.length > 1 ? panel.series : []) {
      if (plot.labelled.includes(series)) continue;
      heading.append(element("span", `${series.style} ${layout.lookOf(series)}`, series.name));
    }
    heading.setAttribute("aria-hidden", "true");
    return element("div", "chart-panel", heading, plot.svg);
  }

  /** Show the values of a stop, or of none. @param {number} at */
  read(at) {
    this.at = at;
    const stop = this.stops[at];
    this.note.replaceChildren();
    this.band.remove();
    if (!stop) return;
    const { panel, plot, place } = stop;
    const half = slotWidth(panel) / 2;
    this.band.setAttribute("d", box(plot, [place - half, place + half], stop.values));
    plot.svg.prepend(this.band);
    const where = panel.x_kind === "number" ? `${panel.x_label}: ${placeWords(panel, place)}` : placeWords(panel, place);
    const list = element("dl", "");
    for (const [name, words] of readings(stop)) list.append(element("dt", "", name), " ", element("dd", "", words), " ");
    this.note.append(element("b", "", [panel.title, where].filter(Boolean).join(", ")), " ", list);
    this.placeNote(plot.isSideways);
  }

  /** Put the note beside the band on the side with more room, or below a band that lies across. @param {boolean} isBelow */
  placeNote(isBelow) {
    const [band, whole] = [this.band.getBoundingClientRect(), this.getBoundingClientRect()];
    const isOnTheLeft = band.left + band.right < whole.left + whole.right;
    const beside = isOnTheLeft ? band.right + 8 : band.left - this.note.offsetWidth - 8;
    const left = (isBelow ? band.left : beside) - whole.left;
    this.note.style.left = `${Math.max(0, Math.min(left, whole.width - this.note.offsetWidth))}px`;
    this.note.style.top = `${(isBelow ? band.bottom : band.top) - whole.top}px`;
  }

  /** @param {PointerEvent} event */
  pointAt(event) {
    const svg = event.target instanceof Element ? event.target.closest(".chart-panel")?.querySelector("svg") : null;
    if (!svg) return;
    const { left, top } = svg.getBoundingClientRect();
    const distances = this.stops.map(({ plot, place }) => {
      if (plot.svg !== svg) return Infinity;
      const [x, y] = plot.point(place, 0);
      return Math.abs(plot.isSideways ? top + y - event.clientY : left + x - event.clientX);
    });
    const nearest = distances.indexOf(Math.min(...distances));
    if (nearest !== this.at) this.read(nearest);
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const last = this.stops.length - 1;
    const moves = { ArrowLeft: Math.max(this.at - 1, 0), ArrowRight: Math.min(this.at + 1, last), Home: 0, End: last, Escape: -1 };
    const move = Object.entries(moves).find(([key]) => key === event.key);
    if (!move) return;
    event.preventDefault();
    this.read(move[1]);
  }
}

/** Return what gives a series its class: its tone, or else a colour that its name keeps in every panel.
 * @param {Panel[]} panels @returns {(series: Series) => string} */
function looks(panels) {
  const plain = panels.flatMap((panel) => panel.series).filter((series) => !series.tone);
  const areAlone = panels.every((panel) => panel.series.length < 2);
  const names = [...new Set(plain.map((series) => series.name))];
  return (series) => series.tone ?? `colour-${areAlone ? 0 : names.indexOf(series.name) % COLOURS}`;
}

customElements.define("drawn-chart", DrawnChart);
