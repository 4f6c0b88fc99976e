// Where the names go in a network that was drawn again.
// A label has a `tip`, a `direction` in radians in which its way is free, a `width` and a `height`.
// Its place has the label's `box`, the `joint` at which it starts, and a `leader` to that joint.

const LEVEL_TURNS = [0, 8, -8, 17, -17, 27, -27, 38, -38, 50, -50, 65, -65, 85, -85];
const LEVEL_LEADERS = [0, 2, 6, 10, 14, 19, 24, 30, 37, 45, 54, 64, 80];
const LEVEL_OPTIONS = LEVEL_TURNS.flatMap((degrees) =>
  LEVEL_LEADERS.map((out) => {
    const turn = degrees * DEGREE;
    return { turn, out, cost: out + out ** 2 / 40 + 5 * (out > 2) + 9 * turn ** 2 };
  }),
).sort((a, b) => a.cost - b.cost);

/** `obstacles` has the `ink` that no label may touch, and the `edges` that no leader may cross. */
function placeAt(label, { gap }, { turn, out }, level) {
  const { tip, width, height } = label;
  const outward = towards(label.direction + turn);
  const joint = plus(tip, outward, gap + out);
  const axis = level ? [outward[0] < 0 ? -1 : 1, 0] : outward;
  const centre = plus(plus(joint, axis, width / 2), [0, height / 2], level ? outward[1] ** 3 : 0);
  const ends = [plus(tip, outward, 0.6 * gap), plus(joint, outward, -0.6)];
  return { label, joint, out, ends, box: new Box(centre, width, height, axis), leader: Box.line(...ends) };
}

/**
 * Each label in turn takes the best level place that is free. Null if they cannot all be placed.
 * A name that starts nearer to another tip may be read as the name of that tip: `strict` forbids it.
 */
function levelPlaces(labels, obstacles, strict) {
  const order = [...labels];
  const misleads = ({ joint, out }) =>
    strict && labels.some(({ tip }) => Math.hypot(...minus(tip, joint)) < 0.75 * (obstacles.gap + out));
  for (let tries = 0; tries < 30; tries++) {
    const [taken, places] = [new Boxes(), []];
    const isFree = (place) => {
      const { box, leader } = place;
      return !(taken.hit(box) || obstacles.ink.hit(box) || taken.hit(leader) || obstacles.edges.hit(leader) || misleads(place));
    };
    for (const label of order) {
      const option = LEVEL_OPTIONS.find((one) => isFree(placeAt(label, obstacles, one, true)));
      if (!option) break;
      places.push(placeAt(label, obstacles, option, true));
      taken.add(places.at(-1).box);
      taken.add(places.at(-1).leader);
    }
    if (places.length === labels.length) return places;
    order.unshift(...order.splice(places.length, 1)); // next time, this label chooses first
  }
  return null;
}

/**
 * Push crowded labels outwards and apart. Their own directions diverge, so there is room in the end.
 * `options` is filled with each label's turn and distance. Given again, it saves the search.
 */
function radialPlaces(labels, obstacles, options) {
  labels.forEach((_, i) => (options[i] ??= { turn: 0, out: 0, limit: 50 * DEGREE }));
  for (let round = 0; ; round++) {
    const places = labels.map((label, i) => placeAt(label, obstacles, options[i], false));
    const [boxes, leaders] = ["box", "leader"].map((part) => new Boxes(places.map((place) => place[part])));
    const late = Math.max(0, round - 100);
    let moved = false;
    places.forEach(({ label, box, leader }, i) => {
      const option = options[i];
      const touched = boxes.hit(box, box) ?? leaders.hit(box, leader) ?? obstacles.ink.hit(box);
      const crosses = option.turn && (obstacles.edges.hit(leader) || leaders.hit(leader, leader));
      if (crosses) option.limit = Math.max(0, Math.abs(option.turn) - 1.5 * DEGREE);
      if (touched) {
        const side = Math.sign(dot(minus(touched.centre, label.tip), across(box.axis)));
        option.out += 1.2 * 1.06 ** late;
        option.turn -= side * Math.min(2 / (option.out + obstacles.gap), 2 * DEGREE);
      }
      const limit = option.limit * Math.max(0, 1 - late / 20);
      option.turn = Math.max(-limit, Math.min(limit, option.turn));
      moved ||= touched || crosses;
    });
    if (!moved || round > 220) return places;
  }
}

/** Only the labels that have room right at their tips. */
function freePlaces(labels, obstacles) {
  const taken = new Boxes();
  return labels
    .map((label) => placeAt(label, obstacles, { turn: 0, out: 0 }, false))
    .filter(({ box }) => !taken.hit(box) && !obstacles.ink.hit(box) && (taken.add(box), true));
}

/** Places for a short text on both sides of these edges, at each of the `gaps`: the best first. */
function placesBeside(edges, width, height, gaps) {
  const beside = ({ from, to }, share, gap) => {
    const normal = across(towards(heading(minus(to, from))));
    const box = (centre) => new Box(centre, width + 1.6, height + 1.6);
    const away = gap + 1.8 + box([0, 0]).reach(normal);
    return [away, -away].map((distance) => box(plus(plus(from, minus(to, from), share), normal, distance)));
  };
  const shares = [0.5, 0.35, 0.65, 0.2, 0.8];
  return gaps.flatMap((gap) => shares.flatMap((share) => edges.flatMap((edge) => beside(edge, share, gap))));
}
