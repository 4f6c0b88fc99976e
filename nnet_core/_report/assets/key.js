const SWATCH = 13;

/** The key of a `Redrawing`, centred under it. Its entries flow from left to right, and wrap. */
function keyUnder(figure, named) {
  const old = figure.svg.querySelector("#key text");
  const size = Number(old?.getAttribute("font-size") ?? 7);
  const [low, high] = figure.taken.extent();
  const room = Math.max(high[0] - low[0], figure.svg.viewBox.baseVal.width - 2 * MARGIN);
  const placed = [];
  let y = high[1] + 3;
  for (const row of keyRows(figure, named, size)) {
    let x = Infinity;
    for (const entry of row) {
      const indent = entry.swatch ? (entry.width ?? SWATCH) + 3 : 0;
      const width = indent + textWidth(entry.text, size);
      if (x + width > room) [x, y] = [0, y + 1.65 * size];
      placed.push({ ...entry, x, y, indent, width });
      x += width + 1.3 * size;
    }
  }
  const left = (low[0] + high[0] - Math.max(...placed.map(({ x, width }) => x + width))) / 2;
  return placed.flatMap(({ text, swatch, id, x, y, indent, width }) => {
    figure.taken.add(new Box([left + x + width / 2, y], width, 1.65 * size));
    return [...(swatch?.([left + x, y]) ?? []), textAt(text, [left + x + indent, y], size, id && { id })];
  });
}

/** An entry has a `text`. It may have an `id`, and a `swatch(at)` with its `width`. */
function keyRows({ scene, settings, pieces, cut, isSample }, named, size) {
  const stroke = (pen, at, inset = 0) => linesOf(pen, [{ from: plus(at, [inset, 0]), to: plus(at, [SWATCH - inset, 0]) }]);
  const thin = { colour: INK, width: 0.6 };
  const shown = new Set(pieces.map(({ split }) => split));

  const used = new Set([...shown].map((split) => scene.pen[split]));
  const pens = scene.pens.filter(({ meaning }, i) => meaning && used.has(i)).reverse();
  pens.sort((a, b) => a.meaning.startsWith("terminal") - b.meaning.startsWith("terminal"));
  const rows = [...groupBy(pens, (pen) => pen.heading)].map(([title, own]) => [
    ...(title ? [{ text: title }] : []),
    ...own.map((pen) => ({ text: pen.meaning, swatch: (at) => [stroke(pen, at)] })),
  ]);
  if (pieces.length) rows[0] = [scaleBar(scene.scale), ...(rows[0] ?? [])];

  const inner = [...scene.weight.keys()].filter((split) => splitSize(scene, split) > 1);
  const hidden = inner.filter((split) => !shown.has(split)).length;
  const measure = scene.support_name === "Concordance" ? "concordance" : "support";
  const notes = [
    isSample && { text: `${whole(scene.taxa.length)} taxa, ${named} named` },
    scene.notes.caption && { text: scene.notes.caption },
    scene.conflicts.some((split) => shown.has(split)) && {
      text: scene.notes.conflict,
      swatch: (at) => [stroke(scene.conflict_pen, at, 2), stroke(thin, at, 2)],
    },
    pieces.some(({ index }) => cut.has(index)) && {
      text: scene.notes.shortened,
      swatch: (at) => [stroke(thin, at), ...breakAt(plus(at, [SWATCH / 2, 0]), 0)],
    },
    hidden && {
      text: `Inner splits with ${measure} below ${settings.show_support}% are hidden (${whole(hidden)} of ${whole(inner.length)})`,
      id: "hidden",
    },
  ];

  const radius = (2.7 * size) / 7;
  const member = (text, taxon, id) => {
    const style = scene.marker_styles[scene.marker[taxon]];
    return { text, id, width: 2 * radius, swatch: (at) => [markerAt(plus(at, [radius, 0]), style, radius)] };
  };
  const groups = scene.legend.map((group, i) => member(group, scene.groups.indexOf(group), `group-${i + 1}`));
  const ungrouped = scene.groups.findIndex((group, taxon) => !group && scene.marker_styles[scene.marker[taxon]].colour === "#ffffff");
  if (groups.length && ungrouped >= 0) groups.push(member("(no group)", ungrouped));
  return [...rows, notes.filter(Boolean), groups];
}

/** A bar of a round length, at `scale` points to the unit of distance. */
function scaleBar(scale) {
  const power = 10 ** Math.floor(Math.log10(60 / scale));
  const length = Number((power * [5, 2, 1].find((step) => step === 1 || step * power * scale <= 60)).toPrecision(1));
  const swatch = (at) => {
    const end = plus(at, [length * scale, 0]);
    const ticks = [at, end].map((point) => ({ from: plus(point, [0, -2]), to: plus(point, [0, 2]) }));
    return [linesOf({ colour: INK, width: 0.7 }, [{ from: at, to: end }, ...ticks])];
  };
  return { text: String(length), swatch, width: length * scale };
}
