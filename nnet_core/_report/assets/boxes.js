// Points are [x, y] in the units of the figure, and y runs down the page.
const plus = ([x, y], [dx, dy], times = 1) => [x + times * dx, y + times * dy];
const minus = (a, b) => plus(a, b, -1);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1];
const towards = (radians) => [Math.cos(radians), Math.sin(radians)];
const across = ([x, y]) => [-y, x];
const heading = ([x, y]) => Math.atan2(y, x);
const DEGREE = Math.PI / 180;

/** A rectangle at any angle. `axis` is the unit vector along its width. */
class Box {
  constructor(centre, width, height, axis = [1, 0]) {
    Object.assign(this, { centre, width, height, axis });
    const reach = [this.reach([1, 0]), this.reach([0, 1])];
    [this.low, this.high] = [minus(centre, reach), plus(centre, reach)];
  }

  static line(from, to, thickness = 0) {
    const step = minus(to, from);
    return new Box(plus(from, step, 0.5), Math.hypot(...step), thickness, towards(heading(step)));
  }

  /** How far the box reaches from its centre in a direction. */
  reach(direction) {
    const [along, aside] = [dot(this.axis, direction), dot(across(this.axis), direction)];
    return (this.width * Math.abs(along) + this.height * Math.abs(aside)) / 2;
  }

  /** Two rectangles are apart if there is a gap between them along one of their four axes. */
  overlaps(other) {
    if ([0, 1].some((i) => this.low[i] > other.high[i] || other.low[i] > this.high[i])) return false;
    const step = minus(other.centre, this.centre);
    const axes = [this.axis, across(this.axis), other.axis, across(other.axis)];
    return axes.every((axis) => Math.abs(dot(step, axis)) < this.reach(axis) + other.reach(axis));
  }
}

/** Boxes, filed under the squares of a grid so that those near a place are found quickly. */
class Boxes {
  static SQUARE = 30;
  squares = new Map();
  all = [];

  constructor(boxes = []) {
    boxes.forEach((box) => this.add(box));
  }

  *squaresOf({ low, high }) {
    const [left, top, right, bottom] = [...low, ...high].map((at) => Math.floor(at / Boxes.SQUARE));
    for (let x = left; x <= right; x++) for (let y = top; y <= bottom; y++) yield x * 65536 + y;
  }

  add(box) {
    this.all.push(box);
    for (const square of this.squaresOf(box)) {
      if (!this.squares.has(square)) this.squares.set(square, []);
      this.squares.get(square).push(box);
    }
  }

  /** A box that this one overlaps, if there is any. `own` is not counted. */
  hit(box, own) {
    for (const square of this.squaresOf(box)) {
      const found = this.squares.get(square)?.find((other) => other !== own && box.overlaps(other));
      if (found) return found;
    }
    return null;
  }

  /** The top left and the bottom right corner of them all. */
  extent() {
    const end = (corner, pick) => [0, 1].map((i) => this.all.map((box) => box[corner][i]).reduce((a, b) => pick(a, b)));
    return [end("low", Math.min), end("high", Math.max)];
  }
}
