const MOST_EDGES = 500000; // of an equal-angle network; beyond this, the outline is drawn
const MOST_NUMBERS = 20; // of support
const MARGIN = 4;

/** A scene's figure, drawn again under other settings. It keeps its scale and its names. */
class Redrawing {
  constructor(scene, settings) {
    Object.assign(this, { scene, settings }, layOut(scene, settings));
    this.svg = parseSvg(scene.svg);
    this.cut = new Map(scene.drawn.cut); // the true length of each shortened piece
    this.tagSize = Math.max(Math.min(5, scene.font_size), scene.font_size - 1.5);
    const radius = scene.marker_radius;
    const markers = this.tips.map((tip) => new Box(tip, 2.5 * radius, 2.5 * radius));
    const lines = (thickness) => this.boundary.map(({ from, to }) => Box.line(from, to, thickness));
    this.obstacles = { edges: new Boxes(lines(0)), ink: new Boxes([...lines(1.35), ...markers]), gap: 1.6 * radius + 1 };
    this.taken = this.obstacles.ink; // grows with all that is placed
    this.source = new XMLSerializer().serializeToString(this.compose());
  }

  compose() {
    const { scene, svg } = this;
    const boxes = scene.layout === "outline" ? null : equalAngle(this.pieces, MOST_EDGES);
    const edges = groupBy(boxes ?? this.boundary, ({ piece }) => piece.split);
    const places = this.placeNames();
    const corners = this.boundary.map(({ to }) => rounded(to)).join(" ");
    const layers = {
      inside: boxes ? [] : [makeSvg("polygon", { fill: "#e6ebf1", points: corners })],
      conflicts: this.conflictBands(edges),
      leaders: leaderLines(places),
      root: edges.has(-1) ? [linesOf(scene.stem_pen, edges.get(-1))] : [],
      edges: this.edgeLines(edges),
      breaks: this.breakMarks(boxes ?? this.boundary),
      markers: this.markers(),
      names: places.flatMap((place) => nameTexts(place, scene.font_size)),
      tags: this.tags(),
      support: this.supportNumbers(),
    };
    layers.key = keyUnder(this, places.length);
    const [low, high] = this.taken.extent();
    const [x, y] = low.map((edge) => (edge - MARGIN).toFixed(2));
    const [width, height] = minus(high, low).map((side) => (side + 2 * MARGIN).toFixed(2));
    svg.setAttribute("width", `${width}pt`);
    svg.setAttribute("height", `${height}pt`);
    svg.setAttribute("viewBox", `${x} ${y} ${width} ${height}`);
    svg.replaceChildren(
      svg.querySelector("title"),
      makeSvg("rect", { x, y, width, height, fill: "#fff" }),
      ...Object.entries(layers).filter(([, items]) => items.length).map(([id, items]) => makeSvg("g", { id }, ...items)),
    );
    return svg;
  }

  edgeLines(edges) {
    const { pens, pen } = this.scene;
    const path = (split) => makeSvg("path", { id: `split-${split + 1}`, d: pathOf(edges.get(split)) });
    const byPen = groupBy(edges.keys(), (split) => pen[split]);
    return pens.flatMap((own, i) => (byPen.has(i) ? penOf(own, byPen.get(i).map(path)) : []));
  }

  conflictBands(edges) {
    const band = (split, i) => edges.has(split) && makeSvg("path", { id: `conflict-${i + 1}`, d: pathOf(edges.get(split)) });
    const bands = this.scene.conflicts.map(band).filter(Boolean);
    return bands.length ? [penOf(this.scene.conflict_pen, bands)] : [];
  }

  breakMarks(edges) {
    return edges.filter(({ piece }) => this.cut.has(piece.index)).flatMap(({ piece, from, to }) => {
      const middle = plus(from, minus(to, from), 0.5);
      this.taken.add(new Box(middle, 4.5, 4.4, towards(heading(piece.vector))));
      return breakAt(middle, heading(piece.vector));
    });
  }

  /** A marker at each tip, and a pie where taxa of several groups share one. */
  markers() {
    const { marker, marker_styles: styles, marker_radius: radius } = this.scene;
    return [...groupBy(this.tips.keys(), (taxon) => rounded(this.tips[taxon]))].flatMap(([, taxa]) => {
      const tip = this.tips[taxa[0]];
      const shares = [...groupBy(taxa, (taxon) => styles[marker[taxon]])];
      if (shares.length === 1) return markerAt(tip, shares[0][0], radius);
      let done = 0;
      return shares.map(([{ colour }, { length }]) => {
        const angleAt = (step) => 2 * Math.PI * ((done + (length * step) / 20) / taxa.length - 0.25);
        const arc = Array.from({ length: 21 }, (_, step) => towards(angleAt(step)));
        done += length;
        return markerAt(tip, { colour, corners: [...arc, [0, 0]] }, 1.25 * radius);
      });
    });
  }

  /** The names that the figure had, placed in the same style. Level names share their tip's label. */
  placeNames() {
    const { scene, obstacles } = this;
    const texts = [...this.svg.querySelectorAll("#names text")];
    const taxonOf = (text) => text.id.split("-")[1] - 1;
    const label = (own) => ({
      texts: own,
      taxon: taxonOf(own[0]),
      tip: this.tips[taxonOf(own[0])],
      direction: heading(own.reduce((sum, text) => plus(sum, towards(this.directions[taxonOf(text)])), [0, 0])),
      width: Math.max(...own.map((text) => textWidth(text.textContent, scene.font_size))) + 2 * PADDING,
      height: LINE * scene.font_size * own.length,
    });
    const single = texts.map((text) => label([text]));
    const isLevel = !texts.some((text) => text.getAttribute("transform").includes("rotate"));
    this.isSample = !["groups", "none"].includes(scene.label_style) && texts.length < scene.taxa.length;
    const shared = groupBy(texts, (text) => rounded(this.tips[taxonOf(text)]));
    const level = (strict) => isLevel && levelPlaces([...shared.values()].map(label), obstacles, strict);
    const places = this.isSample
      ? freePlaces(single, obstacles)
      : level(true) || level(false) || radialPlaces(single, obstacles, this.radialOptions());
    for (const { box, leader } of places) [box, leader].forEach((part) => this.taken.add(part));
    return places;
  }

  /** A turn moves all radial names alike, so their search is kept for each set of shown splits. */
  radialOptions() {
    const known = (this.scene.radialOptions ??= {});
    return (known[`${this.pieces.length} ${this.settings.flip}`] ??= []);
  }

  /** A free place of this size beside one of the pieces. A `needed` one is found even without room. */
  beside(pieces, width, height, needed) {
    const edges = this.boundary.filter(({ piece }) => pieces.includes(piece));
    const boxes = placesBeside(edges, width, height, needed ? [0, 3, 7, 12] : [0]);
    const isFree = (box) => !this.taken.hit(box) && !isInside(box.centre, this.boundary);
    const box = boxes.find(isFree) ?? (needed ? boxes[0] : null);
    if (box) this.taken.add(box);
    return box?.centre;
  }

  textBeside(pieces, text, needed, fill = INK) {
    const at = this.beside(pieces, textWidth(text, this.tagSize), 0.8 * this.tagSize, needed);
    return at ? [textAt(text, at, this.tagSize, { "text-anchor": "middle", fill })] : [];
  }

  /** The true lengths of shortened edges, and the numbers of conflicts in discs. */
  tags() {
    const { scene, pieces, cut, tagSize: size } = this;
    const shortened = pieces.filter(({ index }) => cut.has(index));
    const disc = (split, i) => {
      const [text, own] = [String(i + 1), pieces.filter((piece) => piece.split === split)];
      const radius = Math.hypot(textWidth(text, size), 0.75 * size) / 2 + 0.17 * size;
      const at = this.beside(own, 2 * radius, 2 * radius, true);
      return at ? [markerAt(at, scene.conflict_pen, radius), textAt(text, at, size, { "text-anchor": "middle" })] : [];
    };
    return [
      ...shortened.flatMap((piece) => this.textBeside([piece], String(cut.get(piece.index)), true)),
      ...scene.conflicts.flatMap(disc),
    ];
  }

  supportNumbers() {
    const { scene } = this;
    const length = ({ vector }) => Math.hypot(...vector);
    const rated = this.pieces.filter(({ split }) => scene.support?.[split] != null && splitSize(scene, split) > 1);
    const major = rated.filter((piece) => length(piece) >= 9).sort((a, b) => length(b) - length(a));
    return [...groupBy(major.slice(0, MOST_NUMBERS), ({ split }) => split)].flatMap(([split, pieces]) =>
      this.textBeside(pieces, String(Math.floor(scene.support[split] + 1e-9)), false, "#10284f"),
    );
  }
}
