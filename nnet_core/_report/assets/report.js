const run = JSON.parse(byId("run").textContent);

const fixed = (digits) => (number) => number.toFixed(digits);
const measure = (title, key, format, help) => ({ title, format, help, value: (d) => d.summary?.[key] });
const verdictCell = ({ verdict }) => ({
  textContent: verdict?.tree ?? "–",
  className: `text ${verdict?.tone === "conflict-found" ? verdict.tone : ""}`,
});
const COLUMNS = [
  { title: "Data set", text: true, value: (d) => d.name },
  { title: "Status", text: true, value: (d) => (d.error === null ? "ok" : "failed") },
  measure("Taxa", "taxa", whole, "The tips of the network"),
  measure("Sites", "sites", whole, "As read, before any filter"),
  ...(run.datasets.some((d) => d.summary?.trees) ? [measure("Trees", "trees", whole, "Gene trees")] : []),
  measure("Splits", "splits", whole),
  measure("Fit %", "fit", fixed(2), "100 × (1 − Σ|distance − fitted| / Σ distance)"),
  measure("LS fit %", "ls_fit", fixed(3), "100 × (1 − Σ(distance − fitted)² / Σ distance²)"),
  measure("Delta", "delta", fixed(3), "Mean delta score: 0 for a tree, up to 1"),
  measure("Q-residual", "q_residual", fixed(4), "Mean Q-residual: 0 for a tree"),
  measure("Replicates", "replicates", whole, "Bootstrap replicates"),
  {
    title: "Tree test",
    text: true,
    help: "Whether the data conflict with a tree, and the p, adjusted over the run's data sets",
    // Many data sets have the same adjusted p. Their own p then decides the order.
    value: ({ summary: own }) => (own?.tree_p == null ? null : (own.tree_q ?? own.tree_p) + own.tree_p * 1e-6),
    cell: verdictCell,
  },
  {
    ...measure("PHI p", "phi_p", null, "The PHI test for recombination; this p is not adjusted"),
    cell: ({ verdict }) => ({ textContent: verdict?.phi ?? "–" }),
  },
  { title: "Warnings", value: (d) => d.warnings.length, format: (number) => `${number || ""}` },
];
const KINDS = { dna: "DNA", protein: "protein", standard: "characters", genotype: "genotypes" };
const FIGURE_HELP = {
  consensus: "The splits of at least half of the bootstrap replicates, with their mean weights",
  tree_consensus: "The commonest splits of the gene trees that fit one circle, with their mean lengths",
};

let current = null;
const summary = new Table(byId("summary"), COLUMNS, run.datasets, showDataset);
const warnings = (entry) => entry.warnings.map((text) => paragraph(text, "warning"));

function showDataset(dataset) {
  current = dataset;
  summary.mark(dataset);
  enableSteps();
  const { name, details, error, verdict, summary: numbers } = dataset;
  byId("dataset-name").textContent = name;
  byId("dataset-about").textContent = numbers ? about(numbers, dataset) : "";
  byId("dataset-reading").replaceChildren(
    ...[
      numbers?.description && `Read as ${numbers.description}`,
      dataset.filters?.length && `Filters removed ${dataset.filters.join("; ")}.`,
    ].filter(Boolean).map((line) => paragraph(line)),
  );
  byId("dataset-notes").replaceChildren(
    error ? paragraph(error, "error") : "",
    ...warnings(dataset),
    verdict ? verdictBox(verdict) : "",
  );
  byId("dataset-details").hidden = !numbers;
  if (!details) byId("dataset-figures").replaceChildren();
  showMethods(run.methods.find(({ datasets }) => datasets.includes(name)) ?? run.methods[0]);
  showScene(byId("dataset-network"), details, (host, own) => {
    showRecord({ Results: numbers, Settings: own.settings, Versions: own.versions });
    showFigures(host, name, own);
  });
}

function verdictBox({ tone, headline, paragraphs }) {
  return make("div", { className: `verdict ${tone}` }, make("b", {}, headline), ...paragraphs.map((text) => paragraph(text)));
}

/** The network, and a button for each figure if there are more. */
function showFigures(host, name, { figures, conflicts, concordance }) {
  const show = (figure) => {
    const { stem, scene } = figure;
    host.replaceChildren();
    if (stem === "network") new NetworkView(host, scene, name, { conflicts, concordance });
    else new NetworkView(host, scene, `${name}_${stem}`);
    host.querySelector(".own-entry")?.toggleAttribute("hidden", run.datasets.length < 2);
    buttons.forEach((button, i) => (button.ariaPressed = figures[i] === figure));
    help.textContent = FIGURE_HELP[stem] ?? "";
  };
  const help = make("span", { className: "quiet" });
  const buttons = figures.map((figure) => make("button", { type: "button", onclick: () => show(figure) }, figure.title));
  byId("dataset-figures").replaceChildren(...(figures.length > 1 ? [...buttons, help] : []));
  if (figures.length) show(figures[0]);
}

function about({ input, alphabet, trees, taxa, is_tree: isTree, circular }, { model, level }) {
  const data = trees ? count(trees, "gene tree") : KINDS[alphabet];
  return [
    input,
    data ? `${data}, model ${trees && model === "p" ? "internode" : model}` : "distance matrix, so no bootstrap",
    level === "groups" ? count(taxa, "group") : count(taxa, "taxon", "taxa"),
    isTree ? "the network is a tree" : circular && "the distances are circular",
  ].filter(Boolean).join(" · ");
}

function showRecord(parts) {
  const shown = (value) => {
    if (Array.isArray(value)) return value.map(shown).join(", ") || "none";
    if (value && typeof value === "object") {
      return Object.entries(value).map(([key, own]) => `${key}: ${shown(own)}`).join("; ") || "none";
    }
    const fraction = typeof value === "number" && !Number.isInteger(value);
    return String(fraction ? Number(value.toPrecision(7)) : (value ?? "none"));
  };
  const list = ([title, record]) => {
    const pair = ([key, value]) => [make("dt", {}, key), make("dd", {}, shown(value))];
    return make("div", {}, make("h3", {}, title), make("dl", {}, ...Object.entries(record).flatMap(pair)));
  };
  byId("dataset-record").replaceChildren(...Object.entries(parts).map(list));
}

function neighbour(step) {
  const visible = summary.visible();
  return visible[visible.indexOf(current) + step];
}

function enableSteps() {
  byId("previous").disabled = !neighbour(-1);
  byId("next").disabled = !neighbour(1);
}

function openDataset(name) {
  const dataset = run.datasets.find((entry) => entry.name === name);
  if (!dataset) return;
  showDataset(dataset);
  byId("dataset").scrollIntoView();
}

function showComparison(comparison) {
  const { name, datasets, left_out: leftOut, scene, heatmap } = comparison;
  byId("comparison-about").textContent = scene
    ? `The network of the mean distances of ${count(datasets.length, "data set")}: ${some(datasets, 5)}`
    : "Fewer than two data sets could be compared.";
  const byReason = groupBy(Object.keys(leftOut), (dataset) => leftOut[dataset]);
  byId("comparison-notes").replaceChildren(
    ...[...byReason].map(([why, names]) => paragraph(`Left out ${names.join(", ")}: ${why}`, "warning")),
    ...warnings(comparison),
  );
  showScene(byId("comparison-network"), scene, (host, own) => new NetworkView(host, own, name));
  showScene(byId("comparison-heatmap"), heatmap, (host, own) => showHeatmap(host, own, openDataset));
}

function showMethods(methods) {
  byId("methods").hidden = !methods;
  if (!methods) return;
  byId("methods-about").textContent =
    run.methods.length > 1
      ? `For ${some(methods.datasets, 8)}. Choose another data set to see its own methods.`
      : "Written from this run's settings.";
  byId("methods-text").replaceChildren(
    ...methods.paragraphs.map((text) => paragraph(text)),
    make("h3", {}, "References"),
    ...methods.cited.map((words) => paragraph(run.references[words], "reference")),
  );
}

async function copyMethods() {
  getSelection().selectAllChildren(byId("methods-text"));
  try {
    await navigator.clipboard.writeText(byId("methods-text").innerText);
    byId("copy").textContent = "Copied";
  } catch {
    byId("copy").textContent = "Selected: press Ctrl+C";
  }
  setTimeout(() => (byId("copy").textContent = "Copy"), 2500);
}

function start() {
  const { datasets, comparisons } = run;
  const failed = datasets.filter(({ error }) => error !== null);
  const warned = datasets.filter((dataset) => dataset.warnings.length);
  const tested = datasets.filter((dataset) => dataset.summary?.tree_p != null);
  const conflicting = tested.filter(({ verdict }) => verdict.tone === "conflict-found");
  byId("overview").textContent = [
    count(datasets.length, "data set"),
    failed.length && `${failed.length} failed`,
    conflicting.length && `${whole(conflicting.length)} in conflict with a tree`,
    warned.length && `${whole(warned.length)} with warnings`,
  ].filter(Boolean).join(" · ");
  byId("summary-note").textContent =
    tested.length > 1
      ? `Tree test: its p is adjusted for the ${whole(tested.length)} data sets that were tested. ` +
        "“Doubtful” is significant only without that adjustment. “None found” does not prove a tree."
      : "";
  for (const dataset of failed) summary.rows.get(dataset).className = "failed";

  summary.onChange = enableSteps;
  byId("steps").hidden = byId("filter").hidden = datasets.length < 2;
  byId("filter").oninput = ({ target }) =>
    summary.filter(({ name }) => name.toLowerCase().includes(target.value.trim().toLowerCase()));
  byId("previous").onclick = () => showDataset(neighbour(-1));
  byId("next").onclick = () => showDataset(neighbour(1));
  byId("copy").onclick = copyMethods;
  if (datasets.length) showDataset(datasets.find(({ details }) => details) ?? datasets[0]);

  const choice = byId("comparison-choice");
  choice.append(...comparisons.map(({ name }) => make("option", {}, name)));
  choice.hidden = comparisons.length < 2;
  choice.onchange = () => showComparison(comparisons[choice.selectedIndex]);
  byId("comparison").hidden = byId("comparison-link").hidden = !comparisons.length;
  if (comparisons.length) showComparison(comparisons[0]);
}

start();
