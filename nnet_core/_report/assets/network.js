const REACH = 8; // pixels within which the pointer finds an edge or a tip
const MOST_LISTED = 300; // splits in the side panel

/**
 * A network whose edges, taxa and key answer to the pointer and to a search.
 * What can be lit has `taxa`, and may have a `split` and `sisters`, which get a second colour.
 */
class NetworkView {
  kept = null; // what was clicked, and stays lit
  keepers = new Map(); // the card in the side panel, for what has one
  splits = []; // what is lit for each split, once it was asked for
  found = []; // the taxa that match the search

  /** `concordance` is that of gene trees, for each split. */
  constructor(host, scene, name, { conflicts = [], concordance = null } = {}) {
    Object.assign(this, { scene, concordance });
    this.stage = new Stage(host, scene.svg, `${name}.svg`);
    this.groups = scene.legend.map((group) => ({
      group,
      taxa: [...scene.groups.keys()].filter((taxon) => scene.groups[taxon] === group),
    }));
    this.fillAside(conflicts);
    this.readFigure(scene);
    // A figure that nnet 0.1 stored lacks what is needed to draw it again.
    if (scene.drawn) new Controls(this.stage, scene, (settings) => this.redraw(settings));
    this.stage.onPoint = (place) => this.point(place);
    this.stage.onClick = (place) => this.keep(this.groupAt(place) ?? this.ofSplit(this.splitNear(place)));
    this.stage.onSettle = () => this.nameMore();
  }

  /** Show the figure under these settings, or else the run's own. */
  redraw(settings) {
    const figure = settings ? new Redrawing(this.scene, settings) : this.scene;
    this.stage.load(settings ? figure.source : figure.svg);
    this.readFigure(figure);
  }

  readFigure({ tips, directions }) {
    Object.assign(this, { tips, directions, lit: undefined });
    const { svg } = this.stage;
    const numbered = (kind) =>
      [...svg.querySelectorAll(`[data-id^="${kind}-"]`)].map((element) => [
        element.dataset.id.slice(kind.length + 1) - 1,
        element,
      ]);
    [this.texts, this.clusters, this.legend] = ["taxon", "cluster", "group"].map((kind) => new Map(numbered(kind)));
    for (const [taxon, element] of ["taxon", "cluster", "leader", "bracket"].flatMap(numbered)) {
      this.stage.pin(element, tips[taxon]);
    }
    this.paths = new Map(numbered("split").map(([split, path]) => [split, path.getAttribute("d")]));
    this.edges = [...this.paths].flatMap(([split, path]) =>
      path.slice(1).split("M").map((edge) => [split, ...edge.split(/[ L]/).map(Number)]),
    );
    for (const text of svg.querySelectorAll(':is([data-id="support"], [data-id="tags"]) [transform]')) {
      const { e: x, f: y } = text.transform.baseVal[0].matrix;
      this.stage.pin(text, this.nearestEdge({ x, y }).foot);
    }
    const layer = (name) => makeSvg("path", { class: name });
    const layers = ["found-taxa", "sister-taxa", "lit-taxa", "lit-edges"].map(layer);
    [this.foundTaxa, this.sisterTaxa, this.litTaxa, this.litEdges] = layers;
    svg.querySelector('[data-id="markers"]').before(...layers);
    this.extraNames = svg.appendChild(makeSvg("g", { class: "extra-names" }));
    for (const [split, row] of this.table.rows) row.classList.toggle("hidden-split", !this.paths.has(split));
    this.mark(this.found, this.foundTaxa, "found");
    this.light(null);
  }

  fillAside(conflicts) {
    const { scene, stage, concordance } = this;
    const search = make("input", { type: "search", className: "search", placeholder: "Find a taxon" });
    search.setAttribute("aria-label", search.placeholder);
    search.oninput = () => this.search(search.value);
    onEnter(search, () => this.found.length && this.visit(this.found[0]));
    this.matches = make("div", { className: "matches" });
    this.details = make("div", { className: "chosen" });
    const help = "Point at an edge to see its split, and click to keep it. Drag to pan, scroll to zoom.";
    stage.aside.append(...conflictCards(conflicts, this), search, this.matches, paragraph(help, "quiet"));

    const inner = [...scene.weight.keys()].filter((split) => splitSize(scene, split) > 1);
    const listed = inner.slice(0, MOST_LISTED);
    const percent = (help, values) =>
      values && { title: help === "Concordance" ? "Conc." : "Support", help, value: (split) => values[split], format: Math.floor };
    const columns = [
      { title: "Split", value: (split) => split + 1 },
      { title: "Weight", value: (split) => scene.weight[split], format: (w) => w.toPrecision(3) },
      percent(scene.support_name, scene.support),
      percent("Concordance", concordance),
      { title: "Taxa", text: true, value: (split) => some(this.names(this.members(split)), 6) },
    ];
    const table = make("table", { className: "splits" });
    this.table = new Table(table, columns.filter(Boolean), listed, (split) => this.keep(this.ofSplit(split)));
    for (const [split, row] of this.table.rows) {
      row.onpointerenter = row.onfocus = () => this.light(this.ofSplit(split));
      row.onpointerleave = row.onblur = () => this.light(null);
    }
    const title = listed.length < inner.length ? `The ${MOST_LISTED} heaviest of ` : "";
    stage.aside.append(
      make("h3", {}, title + count(inner.length, "inner split")),
      make("div", { className: "scroll", hidden: !inner.length }, table),
      this.details,
    );
  }

  /** The smaller side, as in splits.tsv: on a tie, the one without the first taxon. */
  members(split) {
    const { cycle, start, stop } = this.scene;
    const run = cycle.slice(start[split], stop[split]);
    const rest = 2 * run.length > cycle.length || (2 * run.length === cycle.length && run.includes(0));
    const side = rest ? cycle.slice(0, start[split]).concat(cycle.slice(stop[split])) : run;
    return side.sort((a, b) => a - b);
  }

  names(taxa) {
    return taxa.map((taxon) => this.scene.labels[taxon] || this.scene.taxa[taxon]);
  }

  describe(split, most) {
    const { weight, support, support_name: kind, in_tree: inTree } = this.scene;
    const taxa = this.members(split);
    const lines = [`Weight: ${weight[split]}`];
    for (const [name, value] of [[kind, support?.[split]], ["Concordance", this.concordance?.[split]]]) {
      if (value != null) lines.push(`${name}: ${Math.floor(value * 10 + 1e-6) / 10}%`);
    }
    if (inTree) lines.push(inTree[split] ? "In the tree" : "Not in the tree");
    const conflict = this.scene.conflicts.indexOf(split);
    if (conflict >= 0) lines.push(`Shows conflict ${conflict + 1}`);
    if (!this.paths.has(split)) lines.push("Hidden in this figure");
    lines.push(this.listed(taxa, most));
    return [make("b", {}, `Split ${split + 1}`), ...lines.map((line) => paragraph(line))];
  }

  listed(taxa, most) {
    return `${count(taxa.length, "taxon", "taxa")}: ${some(this.names(taxa), most)}`;
  }

  /** A taxon's name, with its label and its group if it has them. */
  fullName(taxon) {
    const { taxa, labels, groups } = this.scene;
    const more = [labels[taxon], groups[taxon]].filter(Boolean).join("; ");
    return more ? `${taxa[taxon]} (${more})` : taxa[taxon];
  }

  /** The nearest edge: its split, its nearest point, and how far away that is. */
  nearestEdge({ x, y }) {
    let nearest = { away: Infinity };
    for (const [split, x0, y0, x1, y1] of this.edges) {
      const [dx, dy] = [x1 - x0, y1 - y0];
      const along = ((x - x0) * dx + (y - y0) * dy) / (dx * dx + dy * dy || 1);
      const share = Math.max(0, Math.min(1, along));
      const [footX, footY] = [x0 + share * dx, y0 + share * dy];
      const away = Math.hypot(footX - x, footY - y);
      if (away < nearest.away) nearest = { split, foot: [footX, footY], away };
    }
    return nearest;
  }

  splitNear(place) {
    const { split, away } = this.nearestEdge(place);
    return away * this.stage.pixels < REACH ? split : null;
  }

  taxaAt({ x, y }) {
    const away = this.tips.map((tip) => Math.hypot(tip[0] - x, tip[1] - y));
    const least = away.reduce((a, b) => Math.min(a, b), REACH / 2 / this.stage.pixels);
    return [...away.keys()].filter((taxon) => away[taxon] === least);
  }

  /** The group whose entry in the key is at this place. */
  groupAt({ x, y }) {
    const { left, top } = this.stage.canvas.getBoundingClientRect();
    const { view, pixels } = this.stage;
    const [screenX, screenY] = [left + (x - view.x) * pixels, top + (y - view.y) * pixels];
    for (const [index, text] of this.legend) {
      const box = text.getBoundingClientRect();
      const marker = box.left - 10 * pixels;
      if (screenX > marker && screenX < box.right && screenY > box.top && screenY < box.bottom) return this.groups[index];
    }
    return null;
  }

  point(place) {
    const group = place && this.groupAt(place);
    const taxa = place && !group ? this.taxaAt(place) : [];
    const split = place && !group && !taxa.length ? this.splitNear(place) : null;
    this.light(group ?? this.ofSplit(split));
    if (group) return [make("b", {}, group.group), paragraph(this.listed(group.taxa, 12))];
    if (taxa.length) return [paragraph(some(taxa.map((taxon) => this.fullName(taxon)), 12))];
    return split === null ? null : this.describe(split, 12);
  }

  ofSplit(split) {
    if (split === null) return null;
    return (this.splits[split] ??= { split, taxa: this.members(split) });
  }

  /** Keep this lit, or let it go if it is kept already. */
  keep(lit) {
    this.kept = lit === this.kept ? null : lit;
    const split = this.kept?.split ?? null;
    this.details.replaceChildren(...(split === null ? [] : this.describe(split, Infinity)));
    this.table.mark(split);
    for (const [own, card] of this.keepers) card.ariaCurrent = own === this.kept;
    this.light(null);
  }

  /** Light this, or else what is kept. */
  light(lit) {
    lit ??= this.kept;
    if (lit === this.lit) return;
    this.lit = lit;
    this.litEdges.setAttribute("d", this.paths.get(lit?.split) ?? "");
    this.mark(lit?.taxa ?? [], this.litTaxa, "lit");
    this.mark(lit?.sisters ?? [], this.sisterTaxa, "sister");
    for (const [taxon, text] of this.clusters) text.classList.toggle("lit", this.scene.groups[taxon] === lit?.group);
  }

  mark(taxa, dots, className) {
    dots.setAttribute("d", taxa.map((taxon) => `M${this.tips[taxon]}h0`).join(""));
    const marked = new Set(taxa);
    for (const [taxon, text] of this.texts) text.classList.toggle(className, marked.has(taxon));
  }

  search(typed) {
    const plain = (text) => text.toLowerCase().replaceAll("_", " ");
    const query = plain(typed).trim();
    const matches = (taxon) => query && plain(this.fullName(taxon)).includes(query);
    this.found = [...this.scene.taxa.keys()].filter(matches);
    this.mark(this.found, this.foundTaxa, "found");
    const button = (taxon) => make("button", { onclick: () => this.visit(taxon) }, this.fullName(taxon));
    this.matches.replaceChildren(
      query ? paragraph(`${count(this.found.length, "taxon", "taxa")} found`, "quiet") : "",
      ...this.found.slice(0, 50).map(button),
    );
    this.nameMore();
  }

  visit(taxon) {
    const [x, y] = this.tips[taxon];
    this.stage.goTo({ x, y }, Math.max(this.stage.zoom, Math.sqrt(this.scene.taxa.length) / 3, 1.5));
  }

  nameMore() {
    this.extraNames.replaceChildren(...extraNames(this));
  }
}
