const FIGURE_SETTINGS = ["rotate", "flip", "show_support"];

/** The controls that turn and flip a network and hide its weak splits, and their settings as text. */
class Controls {
  /** `onChange(settings)` gets null where the settings are those of the run. */
  constructor(stage, scene, onChange) {
    const bar = byId("controls-template").content.cloneNode(true);
    const [turn, degrees, flip, least, undo] = [".turn", ".degrees", ".flip", ".least", ".undo"].map((name) => bar.querySelector(name));
    const [percent, flags, config] = [".percent", ".flags", ".config"].map((name) => bar.querySelector(name));
    const first = Object.fromEntries(FIGURE_SETTINGS.map((name) => [name, scene[name]]));
    const isRated = scene.support?.some((value, split) => value !== null && splitSize(scene, split) > 1);
    let settings = first;
    let waiting = false;

    const show = () => {
      const { rotate, flip: flipped, show_support: support } = settings;
      [turn.value, least.value, percent.textContent] = [rotate, support, `${support}%`];
      if (document.activeElement !== degrees) degrees.value = rotate;
      flip.ariaPressed = flipped;
      undo.disabled = FIGURE_SETTINGS.every((name) => settings[name] === first[name]);
      const given = Object.entries(settings).filter(([name]) => name !== "show_support" || isRated);
      flags.textContent = given.map(([name, value]) => `--${name.replace("_", "-")} ${value}`).join(" ");
      config.textContent = given.map(([name, value]) => `${name}: ${value}`).join("\n");
    };
    // A slider moves faster than a large network is drawn, so only its latest value is used.
    const change = (changed) => {
      settings = { ...settings, ...changed };
      show();
      if (waiting) return;
      waiting = stage.canvas.ariaBusy = true;
      requestAnimationFrame(() => {
        waiting = stage.canvas.ariaBusy = false;
        onChange(undo.disabled ? null : settings);
      });
    };
    const withinCircle = (angle) => Number((((angle % 360) + 360) % 360).toFixed(6));

    turn.oninput = () => change({ rotate: turn.valueAsNumber });
    degrees.oninput = () => degrees.value && change({ rotate: withinCircle(degrees.valueAsNumber) });
    degrees.onblur = show;
    // The setting mirrors before it turns, and the button mirrors what is on the screen.
    flip.onclick = () => change({ flip: !settings.flip, rotate: withinCircle(-settings.rotate) });
    least.oninput = () => change({ show_support: least.valueAsNumber });
    undo.onclick = () => change(first);

    least.closest("label").hidden = !isRated;
    if (scene.support_name === "Concordance") bar.querySelector(".least-name").textContent = "Least concordance";
    show();
    stage.tools.prepend(bar.querySelector(".controls"));
    stage.canvas.parentElement.after(bar.querySelector(".settings"));
  }
}
