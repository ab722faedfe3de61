// The axis seen from above its table, each part coloured by the life it has used.
// Parts keep their order, not their distances, so that every label fits.

import { assemblyOf } from "../agenda.js";
import { percent } from "../format.js";
import { h } from "../../third_party/preact/preact.mjs";
import { WEAR_BANDS, panel, wearStyle } from "../widgets.js";

const PART = { width: 84, height: 44 };
const LANE = 58;
const COLUMN = 104;
/** The rails' length beyond the table, which also holds the screw's support. */
const OVERHANG = 92;
const MARGIN = 12;

/** @param {number[]} values */
const ascending = (values) => [...new Set(values)].sort((a, b) => a - b);

/** Each rail's parts, from +y down, with the screw in the middle. @param {Part[]} parts */
function lanesOf(parts) {
  const placed = parts.filter((part) => part.place).sort((a, b) => (b.place?.y_m ?? 0) - (a.place?.y_m ?? 0));
  const laneOf = (/** @type {Part} */ part) => `${assemblyOf(part)} ${part.place?.y_m}`;
  const lanes = [...new Set(placed.map(laneOf))].map((lane) => placed.filter((part) => laneOf(part) === lane));
  const driven = parts.filter((part) => !part.place);
  if (driven.length > 0) lanes.splice(Math.ceil(lanes.length / 2), 0, driven);
  return lanes;
}

/** @param {Part} part @param {number} x @param {number} y of its centre */
const partShape = (part, x, y) =>
  h("g", { key: part.name, class: `part ${wearStyle(part.life_used)}`, transform: `translate(${x} ${y})` },
    h("rect", { x: -PART.width / 2, y: -PART.height / 2, ...PART, rx: 4 }),
    h("text", { y: -5 }, part.name.split("/").at(-1)),
    h("text", { y: 13, class: "share" }, percent(part.life_used)));

/** @param {AxisReport} report */
export function drawingPanel({ components }) {
  const lanes = lanesOf(components);
  const columns = ascending(components.flatMap(({ place }) => (place ? [place.x_m] : [])));
  const tableWidth = Math.max(2.4, columns.length) * COLUMN;
  const width = tableWidth + 2 * OVERHANG;
  const tableHeight = Math.max(lanes.length, 2.6) * LANE;
  const height = tableHeight + 2 * MARGIN + 16;
  /** @param {Part} part */
  function centreOf({ place, kind }) {
    if (kind === "support") return PART.width / 2 + 1;
    return place ? OVERHANG + ((columns.indexOf(place.x_m) + 0.5) * tableWidth) / columns.length : width / 2;
  }
  const laneY = (/** @type {number} */ i) => MARGIN + ((i + 0.5) * tableHeight) / lanes.length;
  const summary = components.map((part) => `${part.name} ${percent(part.life_used)}`).join(", ");
  return panel({ id: "drawing", title: "Life used", aside: h("span", { class: "quiet" }, "Plan view, not to scale") },
    h("svg", { class: "drawing", viewBox: `0 0 ${width} ${height}`, style: { maxHeight: `${height}px` }, role: "img", "aria-label": `Life used: ${summary}` },
      h("rect", { class: "table", x: OVERHANG, y: MARGIN - 6, width: tableWidth, height: tableHeight + 12, rx: 6 }),
      lanes.map((lane, i) => h("g", null,
        h("path", { class: "rail", d: `M0 ${laneY(i)}H${width}` }),
        !lane[0].place && h("path", { class: "thread", d: `M0 ${laneY(i)}H${width}` }),
        lane.map((part) => partShape(part, centreOf(part), laneY(i))))),
      h("text", { class: "direction", x: width, y: height - 4 }, "+x →"),
      h("text", { class: "direction start", x: 0, y: height - 4 }, "↑ +y")),
    h("p", { class: "key" }, WEAR_BANDS.map(({ style, label }) => h("span", null, h("span", { class: `chip ${style}` }), label))));
}
