const PROFILE = { width: 320, height: 64, under: 15 }; // pixels; `under` is for the sites' numbers
const SETS = { a: "lit", b: "lit", a_sister: "sister", b_sister: "sister" };

/** A card for each conflict. Pointing at one lights its taxa and its split, and a click keeps them. */
function conflictCards(conflicts, view) {
  const cards = conflicts.map((conflict, index) => {
    const lit = { split: conflict.split, taxa: [...conflict.a, ...conflict.b], sisters: [...conflict.a_sister, ...conflict.b_sister] };
    const words = conflict.sentence.map(([text, set]) =>
      set ? make("span", { className: SETS[set], title: view.names(conflict[set]).join(", ") }, text) : text,
    );
    const card = make(
      "div",
      { className: "conflict", tabIndex: 0, onclick: () => view.keep(lit) },
      make("p", {}, make("b", {}, `Conflict ${index + 1}`), make("span", { className: "quiet" }, ` · ${conflict.about}`)),
      make("p", {}, ...words),
      conflict.profile.length ? profileOf(conflict) : "",
    );
    card.onpointerenter = card.onfocus = () => view.light(lit);
    card.onpointerleave = card.onblur = () => view.light(null);
    onEnter(card, card.onclick);
    view.keepers.set(lit, card);
    return card;
  });
  const title = conflicts.length > 1 ? [make("h3", {}, count(conflicts.length, "conflict"))] : [];
  return cards.length ? [...title, make("div", { className: "conflicts" }, ...cards)] : [];
}

/** A bar for each run of sites, upwards where the two lineages are closer than their sisters allow. */
function profileOf({ profile, profile_sites: runs, first_site: first, last_site: last }) {
  const { width, height, under } = PROFILE;
  const [start, end] = [Math.min(...runs.map(([site]) => site)) - 1, Math.max(...runs.map(([, site]) => site))];
  const values = profile.map((value) => value ?? 0);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const x = (site) => Number(((width * (site - start)) / (end - start)).toFixed(1));
  const y = (value) => Number(((height * (high - value)) / (high - low || 1)).toFixed(1));
  const bars = (keep) =>
    runs.map(([from, to], i) => (keep(values[i]) ? `M${x(from - 1)} ${y(0)}V${y(values[i])}H${x(to)}V${y(0)}z` : "")).join("");
  const site = (number, at, anchor) => makeSvg("text", { x: at, y: height + under - 3, "text-anchor": anchor }, number);
  const figure = makeSvg(
    "svg",
    { class: "profile", viewBox: `0 0 ${width} ${height + under}`, role: "img", "aria-label": "The conflict along the alignment" },
    first === null ? "" : makeSvg("rect", { class: "stretch", x: x(first - 1), width: x(last) - x(first - 1), height }),
    makeSvg("path", { class: "for", d: bars((value) => value > 0) }),
    makeSvg("path", { class: "against", d: bars((value) => value < 0) }),
    makeSvg("path", { class: "zero", d: `M0 ${y(0)}H${width}` }),
    site(`site ${whole(start + 1)}`, 0, "start"),
    site(whole(end), width, "end"),
  );
  return make("div", {}, figure, paragraph("Sites above the line favour the conflict, and those below it the tree.", "quiet"));
}
