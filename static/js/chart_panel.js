// Draws one panel of a chart as SVG, at the width that the page gives it and in the page's type.

import { categories, isBars, placeTicks, placeWords, positions, roundNumbers, slotWidth, valueWords } from "./chart_scales.js";

/** @import { Panel, Range, Series } from "./chart_scales.js" */

/**
 * @typedef {object} Layout
 * @property {number} width
 * @property {number} height Of the plotting area.
 * @property {Range} places
 * @property {Range} values
 * @property {(series: Series) => string} lookOf The classes that colour a series.
 * @property {boolean} isSketch A small curve, with no axes or labels.
 *
 * The plotting area, in pixels. In a sideways plot the categories run down and the values across.
 * @typedef {object} Plot
 * @property {SVGElement} svg
 * @property {boolean} isSideways
 * @property {(place: number, value: number) => [number, number]} point
 * @property {Series[]} labelled The lines that have their names beside them.
 */

const LINE = 15; // of text, in pixels
const GAP = 6;
const TICK_SPACING = 72;
const WIDEST_BAR = 56;
const ruler = document.createElement("canvas").getContext("2d");

/** @param {string} text */
function widthOf(text) {
  if (!ruler) return 7 * text.length;
  ruler.font = `600 12px ${getComputedStyle(document.body).fontFamily}`;
  return ruler.measureText(text).width;
}

/** Return the text in lines no wider than `width`, but for a single long word. @param {string} text @param {number} width */
function wrapped(text, width) {
  const [first, ...words] = text.split(" ");
  const lines = [first];
  for (const word of words) {
    const longer = `${lines.at(-1)} ${word}`;
    if (widthOf(longer) <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** @param {Element | null} parent @param {string} tag @param {Record<string, string | number>} attributes */
export function shape(parent, tag, attributes) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  parent?.append(made);
  return made;
}

/** @param {Element} parent @param {string[]} lines @param {number} x @param {number} y @param {string} classes */
function write(parent, lines, x, y, classes) {
  lines.forEach((line, at) => shape(parent, "text", { x, y: y + at * LINE, class: classes }).append(line));
}

/** @param {[number, number][]} points */
function through(points) {
  return points.map(([x, y], at) => `${at ? "L" : "M"}${x.toFixed(1)} ${y.toFixed(1)}`).join("");
}

/** Return the outline of the box between two places and two values.
 * @param {Plot} plot @param {Range} places @param {Range} values */
export function box({ point }, [first, last], [low, high]) {
  return `${through([point(first, low), point(first, high), point(last, high), point(last, low)])}Z`;
}

/** @param {Range} range @param {number} start @param {number} end @returns {(value: number) => number} */
function scale([low, high], start, end) {
  return (value) => start + ((end - start) * (value - low)) / (high - low);
}

/** @param {Panel} panel @param {Layout} layout @returns {Plot} */
export function drawPanel(panel, layout) {
  const svg = shape(null, "svg", { width: layout.width, height: layout.height, "aria-hidden": "true" });
  let plot;
  if (layout.isSketch) plot = sketchPlot(svg, layout);
  else if (needsSideways(panel, layout.width)) plot = sidewaysPlot(svg, panel, layout);
  else plot = uprightPlot(svg, panel, layout);
  /** @type {Map<number, number>} */
  const stacks = new Map();
  for (const series of [...panel.series].sort((one, other) => depth(one) - depth(other))) {
    const group = shape(svg, "g", { class: layout.lookOf(series) });
    if (isBars(series)) drawBars(group, plot, panel, series, stacks);
    else if (series.style === "points") drawPoints(group, plot, panel, series);
    else drawLine(group, plot, panel, series);
  }
  labelLines(plot, panel, layout);
  return plot;
}

/** Bands lie at the back and points in front. @param {Series} series */
function depth(series) {
  return { band: 0, bars: 1, stacked: 1, line: series.tone === "faint" ? 2 : 3, points: 4 }[series.style];
}

/** @param {SVGElement} svg @param {Layout} layout @returns {Plot} */
function sketchPlot(svg, { width, height, places, values }) {
  const [across, up] = [scale(places, 2, width - 2), scale(values, height - 3, 3)];
  return { svg, isSideways: false, labelled: [], point: (place, value) => [across(place), up(value)] };
}

/** Points whose names would not fit under them are listed down the side. @param {Panel} panel @param {number} width */
function needsSideways(panel, width) {
  if (panel.x_kind !== "category" || panel.series.some((series) => series.style !== "points")) return false;
  const room = (width - 50) / categories(panel).length - GAP;
  const names = categories(panel).map((name) => wrapped(String(name), room));
  return names.some((lines) => lines.length > 2 || lines.some((line) => widthOf(line) > room));
}

/** @param {SVGElement} svg @param {Panel} panel @param {Layout} layout @returns {Plot} */
function sidewaysPlot(svg, panel, { width, places, values }) {
  const names = categories(panel).map((name) => wrapped(String(name), 0.4 * width));
  const left = Math.max(...names.flat().map(widthOf)) + 2 * GAP;
  const bottom = names.length * (LINE * Math.max(...names.map((lines) => lines.length)) + 2 * GAP);
  const tickWidth = widthOf(valueWords(values[1])) + 2 * GAP;
  const [down, across] = [scale(places, 0, bottom), scale(values, left, width - tickWidth / 2)];
  for (const tick of roundNumbers(values, Math.min((width - left) / tickWidth - 1, 6))) {
    shape(svg, "path", { class: "grid", d: `M${across(tick)} 0V${bottom}` });
    write(svg, [valueWords(tick)], across(tick), bottom + LINE, "middle");
  }
  names.forEach((lines, at) => write(svg, lines, 0, down(at) + 4 - ((lines.length - 1) * LINE) / 2, "name"));
  svg.setAttribute("height", String(bottom + LINE + GAP));
  return { svg, isSideways: true, labelled: [], point: (place, value) => [across(value), down(place)] };
}

/** @param {SVGElement} svg @param {Panel} panel @param {Layout} layout @returns {Plot} */
function uprightPlot(svg, panel, { width, height, places, values }) {
  const areWhole = panel.series.every((series) => series.y.every((value) => !((value ?? 0) % 1)));
  const ticks = roundNumbers(values, height / 32, areWhole ? 1 : 0);
  const left = Math.max(widthOf("0,000"), ...ticks.map((tick) => widthOf(valueWords(tick)))) + GAP;
  const lines = panel.series.filter((series) => series.style === "line" || series.style === "band");
  const labelled = panel.series.length > 1 ? lines : [];
  const labelWidths = labelled.flatMap((series) => wrapped(series.name, width / 5)).map(widthOf);
  const right = width - Math.max(0, ...labelWidths) - 2 * GAP;
  const bottom = GAP + height;
  const [across, up] = [scale(places, left, right), scale(values, bottom, GAP)];
  for (const tick of ticks) {
    shape(svg, "path", { class: tick ? "grid" : "zero", d: `M${left} ${up(tick)}H${right}` });
    write(svg, [valueWords(tick)], left - GAP, up(tick) + 4, "end");
  }
  let below = LINE;
  for (const [place, name] of placeLabels(panel, places, right - left)) {
    const half = Math.max(...name.map(widthOf)) / 2;
    shape(svg, "path", { class: "zero", d: `M${across(place)} ${bottom}v4` });
    write(svg, name, Math.min(across(place), width - half), bottom + LINE + 2, "middle");
    below = Math.max(below, LINE * name.length);
  }
  // Dates and years say what they are.
  if (panel.x_kind === "number" || panel.x_kind === "category") {
    below += LINE + 2;
    write(svg, [panel.x_label], (left + right) / 2, bottom + below + 2, "middle");
  }
  svg.setAttribute("height", String(bottom + below + GAP));
  return { svg, isSideways: false, labelled, point: (place, value) => [across(place), up(value)] };
}

/** Return each place that is named under the axis, with the lines of its name.
 * @param {Panel} panel @param {Range} places @param {number} width @returns {[number, string[]][]} */
function placeLabels(panel, places, width) {
  if (panel.x_kind !== "category") {
    const ticks = placeTicks(panel, places, Math.max(width / TICK_SPACING, 4));
    return ticks.map((place) => [place, [placeWords(panel, place)]]);
  }
  const slot = width / categories(panel).length;
  const names = categories(panel).map((name) => wrapped(String(name), slot - GAP));
  const step = Math.ceil((Math.max(0, ...names.flat().map(widthOf)) + GAP) / slot);
  return [...names.entries()].filter(([at]) => at % step === 0);
}

/** Return how far a series stands from the middle of its slot, beside others of its style, as a share of the slot.
 * @param {Panel} panel @param {Series} series */
function sideBySide(panel, series) {
  const alike = panel.series.filter((other) => other.style === series.style);
  return { shift: (alike.indexOf(series) + 0.5) / alike.length - 0.5, count: alike.length };
}

/** @param {Element} group @param {Plot} plot @param {Series} series @param {number[]} places */
function drawLimits(group, { point }, { lower = [], upper = [] }, places) {
  places.forEach((place, at) => {
    const [low, high] = [lower[at] ?? null, upper[at] ?? null];
    if (low === null || high === null) return;
    shape(group, "path", { class: "limits", d: through([point(place, low), point(place, high)]) });
  });
}

/** @param {Element} group @param {Plot} plot @param {Panel} panel @param {Series} series @param {Map<number, number>} stacks */
function drawBars(group, plot, panel, series, stacks) {
  const isStacked = series.style === "stacked";
  const { shift, count } = isStacked ? { shift: 0, count: 1 } : sideBySide(panel, series);
  const pixelsAUnit = plot.point(1, 0)[0] - plot.point(0, 0)[0];
  const room = Math.min(0.8 * slotWidth(panel), (WIDEST_BAR * count) / pixelsAUnit);
  const places = positions(panel, series).map((place) => place + shift * room);
  const half = room / count / 2;
  const outlines = places.map((place, at) => {
    const base = isStacked ? (stacks.get(place) ?? 0) : 0;
    const top = base + (series.y[at] ?? 0);
    if (isStacked) stacks.set(place, top);
    return box(plot, [place - half, place + half], [base, top]);
  });
  shape(group, "path", { class: "bars", d: outlines.join("") });
  drawLimits(group, plot, series, places);
}

/** @param {Element} group @param {Plot} plot @param {Panel} panel @param {Series} series */
function drawPoints(group, plot, panel, series) {
  const shift = panel.x_kind === "category" ? sideBySide(panel, series).shift / 2 : 0;
  const places = positions(panel, series).map((place) => place + shift);
  drawLimits(group, plot, series, places);
  series.y.forEach((value, at) => {
    if (value === null) return;
    const [cx, cy] = plot.point(places[at], value);
    shape(group, "circle", { cx, cy, r: places.length < 30 ? 4 : 2.5 });
  });
}

/** Return the runs of neighbouring indices at which all the lists have a value. @param {(number | null)[][]} lists */
function unbroken(...lists) {
  /** @type {number[][]} */
  const runs = [[]];
  lists[0].forEach((_, at) => {
    if (lists.every((list) => typeof list[at] === "number")) runs[runs.length - 1].push(at);
    else runs.push([]);
  });
  return runs.filter((run) => run.length);
}

/** A line's limits are shaded, and a band is only that shading.
 * @param {Element} group @param {Plot} plot @param {Panel} panel @param {Series} series */
function drawLine(group, { point }, panel, series) {
  const { y, lower = [], upper = [] } = series;
  const places = positions(panel, series);
  /** @param {number[]} run @param {(number | null)[]} values */
  const along = (run, values) => run.map((at) => point(places[at], values[at] ?? 0));
  for (const run of unbroken(lower, upper)) {
    shape(group, "path", { class: "band", d: `${through([...along(run, lower), ...along(run, upper).reverse()])}Z` });
  }
  for (const run of series.style === "line" ? unbroken(y) : []) {
    const points = along(run, y);
    if (points.length > 1) shape(group, "path", { class: "line", d: through(points) });
    else shape(group, "circle", { cx: points[0][0], cy: points[0][1], r: 3 });
  }
}

/** Write each line's name at its end. Names that would overlap move up, and a faint line's gives way.
 * @param {Plot} plot @param {Panel} panel @param {Layout} layout */
function labelLines({ svg, point, labelled }, panel, { width, height, places, lookOf }) {
  /** @type {{x: number, top: number, bottom: number, right: number}[]} */
  const written = [];
  const ends = labelled.flatMap((series) => {
    const values = series.style === "band" ? (series.upper ?? []) : series.y;
    const last = unbroken(values).at(-1)?.at(-1);
    if (last === undefined) return [];
    // A name could not be read over bars, so there it stands in the margin.
    const place = panel.series.some(isBars) ? places[1] : positions(panel, series)[last];
    const [x, y] = point(place, values[last] ?? 0);
    return [{ series, x: x + GAP, y }];
  });
  ends.sort((one, other) => Number(one.series.tone === "faint") - Number(other.series.tone === "faint") || other.y - one.y);
  for (const { series, x, y } of ends) {
    const lines = wrapped(series.name, width / 5);
    const [tall, right] = [LINE * lines.length, x + Math.max(...lines.map(widthOf))];
    /** @param {number} top */
    const isFree = (top) =>
      top >= 0 &&
      top + tall <= height + GAP + 2 &&
      written.every((other) => top >= other.bottom || top + tall <= other.top || x > other.right || right < other.x);
    const reach = series.tone === "faint" ? LINE / 2 : height;
    for (let moved = 0; moved <= reach; moved += 1) {
      const top = [y - tall / 2 - moved, y - tall / 2 + moved].find(isFree);
      if (top === undefined) continue;
      written.push({ x, top, bottom: top + tall, right });
      write(svg, lines, x, top + LINE - 4, `line-name ${lookOf(series)}`);
      break;
    }
  }
}
