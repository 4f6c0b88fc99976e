const NOT_COMPARABLE = 65535;

/** The heat map, whose cells name their pair. `open(name)` shows a data set. */
function showHeatmap(host, scene, open) {
  const { names, cell, means } = scene;
  const below = new DataView(fromBase64(scene.thousandths).buffer); // the diagonal, row by row
  const stage = new Stage(host, scene.svg, "datasets.svg");
  const frame = stage.svg.appendChild(makeSvg("path", { class: "lit-cell" }));
  const difference = (i, j) => {
    const [row, column] = [Math.max(i, j), Math.min(i, j)];
    const thousandths = i === j ? 0 : below.getUint16(row * (row - 1) + 2 * column, true);
    return thousandths === NOT_COMPARABLE ? null : thousandths / 1000;
  };
  const cellAt = (place) => {
    const indices = place && [place.y, place.x].map((along) => Math.floor(along / cell));
    return indices?.every((index) => index in names) ? indices : null;
  };

  stage.onPoint = (place) => {
    const [row, column] = cellAt(place) ?? [];
    const square = `M${column * cell} ${row * cell}h${cell}v${cell}h${-cell}z`;
    frame.setAttribute("d", row === undefined ? "" : square);
    if (row === undefined) return null;
    const value = difference(row, column);
    return [
      make("b", {}, `${names[row]} and ${names[column]}`),
      paragraph(value === null ? "Too few shared taxa, or no split among them" : `Difference: ${value}`),
    ];
  };
  stage.onClick = (place) => cellAt(place) && open(names[cellAt(place)[0]]);

  const columns = [
    { title: "Data set", text: true, value: (i) => names[i] },
    { title: "Mean difference", value: (i) => means[i], format: (mean) => mean.toFixed(3) },
  ];
  const table = make("table");
  new Table(table, columns, [...names.keys()], (i) => open(names[i])).sort(columns[1], -1);
  const help =
    "The summed difference in split weights between two networks, each scaled to a total of 1: " +
    "0 is the same network, and 2 is no split in common. Dark blocks are data sets that agree. " +
    "Click a row to open its network.";
  stage.aside.append(
    make("h3", {}, "How the data sets differ"),
    paragraph(help, "quiet"),
    make("div", { className: "scroll" }, table),
  );
}
