// The parts of a figure as SVG, spelled as nnet_core/_draw/svg.py spells them.
const PADDING = 2; // at each end of a name
const LINE = 1.15; // the height of a line, in font sizes
const INK = "#1a1a1a";

const rounded = (point) => point.map((value) => Number(value.toFixed(2))).join(" ");
const pathOf = (edges) => edges.map(({ from, to }) => `M${rounded(from)}L${rounded(to)}`).join("");
const penOf = ({ colour, width }, paths, more = {}) =>
  makeSvg("g", { fill: "none", stroke: colour, "stroke-width": width, ...more }, ...paths);
const ruler = document.createElement("canvas").getContext("2d");

/** Verdana is as wide as DejaVu Sans, so a saved figure has room for its font on any computer. */
function textWidth(text, size) {
  ruler.font = "100px 'DejaVu Sans', Verdana, sans-serif";
  return (ruler.measureText(text).width * size) / 100;
}

function textAt(text, at, size, attributes) {
  const place = { transform: `translate(${rounded(at)})`, y: (0.34 * size).toFixed(2) };
  return makeSvg("text", { ...place, "font-size": size, fill: INK, ...attributes }, text);
}

const linesOf = (pen, edges) => penOf(pen, [makeSvg("path", { d: pathOf(edges) })]);

function markerAt(at, { colour, corners }, radius) {
  const points = corners?.map((corner) => rounded(plus([0, 0], corner, radius))).join(" ");
  return makeSvg(corners ? "polygon" : "circle", {
    ...(corners ? { points } : { r: radius }),
    fill: colour,
    stroke: INK,
    "stroke-width": 0.25 * Math.min(1, radius / 2),
    transform: `translate(${rounded(at)})`,
  });
}

/** Two slanted strokes with a white gap between them, across an edge with this direction. */
function breakAt(at, radians) {
  const slant = towards(radians + 1.15);
  const stroke = (middle, half) => ({ from: plus(middle, slant, -half), to: plus(middle, slant, half) });
  const strokes = [-1, 1].map((side) => stroke(plus(at, towards(radians), side), 2.4));
  return [linesOf({ colour: "#ffffff", width: 1.6 }, [stroke(at, 1.7)]), linesOf({ colour: INK, width: 0.5 }, strokes)];
}

/** The texts of a label. Each is anchored at the end by its tip, and is never upside down. */
function nameTexts({ label, box }, size) {
  const backwards = box.axis[0] < 0;
  const degrees = Number((heading(plus([0, 0], box.axis, backwards ? -1 : 1)) / DEGREE).toFixed(2));
  const start = plus(box.centre, box.axis, PADDING - box.width / 2);
  return label.texts.map((text, line) => {
    const at = plus(start, [0, LINE * size], line - (label.texts.length - 1) / 2);
    text.setAttribute("transform", `translate(${rounded(at)})${degrees ? ` rotate(${degrees})` : ""}`);
    text.setAttribute("text-anchor", backwards ? "end" : "start");
    return text;
  });
}

/** Dotted leaders to the labels that are away from their tips, and brackets for shared labels. */
function leaderLines(places) {
  const path = (kind, { label }, d) => makeSvg("path", { id: `${kind}-${label.taxon + 1}`, d });
  const leader = (place) => path("leader", place, pathOf([{ from: place.ends[0], to: place.ends[1] }]));
  const bracket = (place) => {
    const { joint, box } = place;
    const [top, bottom] = [[joint[0], box.low[1] + 0.6], [joint[0], box.high[1] - 0.6]];
    const corners = [plus(top, box.axis), top, bottom, plus(bottom, box.axis)];
    return path("bracket", place, `M${corners.map(rounded).join("L")}`);
  };
  const [led, shared] = [places.filter(({ out }) => out >= 3), places.filter(({ label }) => label.texts.length > 1)];
  return [
    led.length && penOf({ colour: "#666666", width: 0.55 }, led.map(leader), { "stroke-dasharray": "0.01 1.43" }),
    shared.length && penOf({ colour: "#666666", width: 0.4 }, shared.map(bracket)),
  ].filter(Boolean);
}
