const NAME_PIXELS = 11;

/** Names for the taxa that the figure does not name, as far as a search or the zoom asks for them. */
function extraNames(view) {
  const { scene, stage, tips, directions, texts, found } = view;
  const isInView = (taxon) => {
    const [x, y] = minus(tips[taxon], [stage.view.x, stage.view.y]);
    return x > 0 && y > 0 && x < stage.view.width && y < stage.view.height;
  };

  /** The squares of a grid on the screen that a taxon's name would cover. */
  const squaresOf = (taxon) => {
    const tip = plus([0, 0], tips[taxon], stage.pixels / NAME_PIXELS);
    const outward = towards(directions[taxon]);
    const squares = [];
    for (let out = 0.5; out < 1 + 0.65 * view.names([taxon])[0].length; out += 0.5) {
      for (const side of [-0.4, 0.4]) {
        squares.push(plus(plus(tip, outward, out), across(outward), side).map(Math.floor).join(" "));
      }
    }
    return squares;
  };

  const nameOf = (taxon) => {
    const backwards = Math.cos(directions[taxon]) < 0;
    const degrees = directions[taxon] / DEGREE + 180 * backwards;
    const attributes = {
      transform: `translate(${tips[taxon]}) rotate(${degrees}) scale(${1 / stage.pixels})`,
      x: backwards ? -7 : 7,
      y: NAME_PIXELS / 3,
      "font-size": NAME_PIXELS,
      "text-anchor": backwards ? "end" : "start",
    };
    return makeSvg("text", attributes, ...view.names([taxon]));
  };

  const wanted = new Set([...found, ...(stage.zoom > 2 ? scene.cycle : [])]);
  const taken = new Set([...texts.keys()].flatMap(squaresOf));
  const names = [];
  for (const taxon of [...wanted].filter((own) => !texts.has(own) && isInView(own))) {
    const squares = squaresOf(taxon);
    if (squares.some((square) => taken.has(square)) && taxon !== found[0]) continue;
    for (const square of squares) taken.add(square);
    names.push(nameOf(taxon));
  }
  return names;
}
