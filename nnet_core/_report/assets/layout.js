// The layouts of nnet_core/_layout, for a network that the reader has turned or simplified.
// A piece is a split as it is drawn: it cuts off the positions from `start` to before `stop`.
// A root cuts its split into two pieces, and its stem is a piece of no split.

function splitSize({ start, stop, cycle }, split) {
  const run = stop[split] - start[split];
  return Math.min(run, cycle.length - run);
}

function isHidden(scene, split, least) {
  return least > 0 && splitSize(scene, split) > 1 && (scene.support[split] ?? -1) + 1e-9 < least;
}

/** The function that takes a point of the layout to the page: first the mirror, then the turn. */
function orientation({ rotate, flip }) {
  const [cos, sin] = towards(-rotate * DEGREE);
  return ([x, y]) => plus([-sin * y, cos * y], [cos, sin], flip ? -x : x);
}

/** The network under these `rotate`, `flip` and `show_support`. */
function layOut(scene, settings) {
  const { cycle, angle, start, stop, split, length } = scene.drawn;
  const toPage = orientation(settings);
  const pieces = [...split.keys()]
    .filter((i) => split[i] < 0 || !isHidden(scene, split[i], settings.show_support))
    .map((i) => ({
      index: i,
      split: split[i],
      start: start[i],
      stop: stop[i],
      vector: plus([0, 0], toPage(towards((angle[start[i]] + angle[stop[i] - 1]) / 2)), length[i] * scene.scale),
    }));
  const { boundary, places } = walkRound(pieces, cycle.length);
  const [tips, directions] = [[], []];
  cycle.forEach((taxon, position) => {
    tips[taxon] = places[position];
    directions[taxon] = heading(toPage(towards(angle[position])));
  });
  return { pieces, boundary, tips, directions };
}

/** Go out along each piece as its run starts, and back as it stops: the outline, and the tips. */
function walkRound(pieces, positions) {
  const steps = pieces.flatMap((piece) => [
    { piece, gap: piece.start, otherEnd: piece.stop, sign: 1 },
    { piece, gap: piece.stop, otherEnd: piece.start, sign: -1 },
  ]);
  steps.sort((a, b) => a.gap - b.gap || a.sign - b.sign || b.otherEnd - a.otherEnd);
  const [boundary, places] = [[], []];
  let from = [0, 0];
  for (const { piece, gap, sign } of steps) {
    while (places.length < gap) places.push(from);
    const to = plus(from, piece.vector, sign);
    boundary.push({ piece, from, to });
    from = to;
  }
  while (places.length < positions) places.push(from);
  return { boundary, places };
}

/** Every edge of the equal-angle network, or null if there are more than `most`. */
function equalAngle(pieces, most) {
  const [edges, path, open] = [[], [[0, 0]], []]; // `open` has the piece of each edge of `path`
  for (const piece of pieces.toSorted((a, b) => a.start - b.start || b.stop - a.stop)) {
    while (open.at(-1)?.stop <= piece.start) [open, path].forEach((list) => list.pop());
    const place = open.findLastIndex(({ stop }) => stop >= piece.stop) + 1;
    const old = path.slice(place);
    const moved = old.map((point) => plus(point, piece.vector));
    old.forEach((from, i) => edges.push({ piece, from, to: moved[i] }));
    open.slice(place).forEach((crossed, i) => edges.push({ piece: crossed, from: moved[i], to: moved[i + 1] }));
    path.splice(place + 1, Infinity, ...moved);
    open.splice(place, 0, piece);
    if (edges.length > most) return null;
  }
  return edges;
}

/** Whether a point is inside the outline: a line from it crosses an odd number of edges. */
function isInside([x, y], boundary) {
  const crosses = ({ from: [x0, y0], to: [x1, y1] }) =>
    y0 > y !== y1 > y && x < x0 + ((y - y0) / (y1 - y0)) * (x1 - x0);
  return boundary.filter(crosses).length % 2 === 1;
}
