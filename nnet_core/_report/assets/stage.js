const MOST_ZOOM = 400;
const LARGEST_POINT = 1.9; // pixels to a point of text or pen, however far one zooms in
const INSET = 12; // pixels

/** A figure that pans and zooms, with a tooltip and a side panel. */
class Stage {
  onPoint = () => {}; // called with a place in the figure, or null; returns the tooltip's lines
  onClick = () => {};
  onSettle = () => {};

  constructor(host, source, fileName) {
    host.append(byId("stage-template").content.cloneNode(true));
    this.canvas = host.querySelector(".canvas");
    this.tooltip = host.querySelector(".tooltip");
    this.aside = host.querySelector("aside");
    this.tools = host.querySelector(".tools");
    this.load(source);
    this.listen();
    host.querySelector(".zoom-in").onclick = () => this.zoomAt(this.centre, 1.6);
    host.querySelector(".zoom-out").onclick = () => this.zoomAt(this.centre, 1 / 1.6);
    host.querySelector(".reset").onclick = () => this.reset();
    host.querySelector(".save").onclick = () => {
      const href = URL.createObjectURL(new Blob([this.source], { type: "image/svg+xml" }));
      make("a", { href, download: fileName }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    };
    new ResizeObserver(() => this.draw()).observe(this.canvas);
  }

  /** Show this SVG, and all of it. */
  load(source) {
    this.source = source;
    this.svg = parseSvg(source);
    this.canvas.replaceChildren(this.svg);
    this.svg.setAttribute("aria-label", this.svg.querySelector("title").textContent);
    this.svg.querySelector("title").remove();
    // Several figures share this page, and their ids would clash.
    for (const element of this.svg.querySelectorAll("[id]")) {
      element.dataset.id = element.id;
      element.removeAttribute("id");
    }
    const { x, y, width, height } = this.svg.viewBox.baseVal;
    this.page = { x, y, width, height };
    // Text, markers and pens stop growing at some zoom. These say how each of them shrinks.
    [this.shrinkers, this.shrink] = [new Map(), 1];
    for (const glyph of this.svg.querySelectorAll("[transform]")) {
      const at = glyph.getAttribute("transform");
      this.shrinkers.set(glyph, (by) => glyph.setAttribute("transform", `${at} scale(${by})`));
    }
    for (const pen of this.svg.querySelectorAll(':is([data-id="edges"], [data-id="conflicts"], [data-id="dendrogram"]) g')) {
      const full = pen.getAttribute("stroke-width");
      this.shrinkers.set(pen, (by) => pen.setAttribute("stroke-width", full * by));
    }
    this.reset();
  }

  /** Make an element shrink towards this place, so that it stays beside it. */
  pin(element, [x, y]) {
    const at = element.getAttribute("transform") ?? "";
    const about = (by) => `translate(${x} ${y}) scale(${by}) translate(${-x} ${-y}) ${at}`;
    this.shrinkers.set(element, (by) => element.setAttribute("transform", about(by)));
  }

  reset() {
    const { x, y, width, height } = this.page;
    this.goTo({ x: x + width / 2, y: y + height / 2 }, 1);
  }

  goTo(centre, zoom) {
    Object.assign(this, { centre, zoom });
    this.draw();
  }

  /** Zoom so that `place` stays where it is on the screen. */
  zoomAt(place, factor) {
    const zoom = Math.min(this.zoom * factor, MOST_ZOOM);
    if (zoom < 1.001) return this.reset();
    const nearer = (axis) => place[axis] + ((this.centre[axis] - place[axis]) * this.zoom) / zoom;
    this.goTo({ x: nearer("x"), y: nearer("y") }, zoom);
  }

  draw() {
    const { clientWidth, clientHeight } = this.canvas;
    if (!clientWidth) return;
    const fit = Math.min(
      (clientWidth - INSET) / this.page.width,
      (clientHeight - INSET) / this.page.height,
      2.2,
    );
    this.pixels = fit * this.zoom; // to a point of the figure
    const [width, height] = [clientWidth / this.pixels, clientHeight / this.pixels];
    this.view = { x: this.centre.x - width / 2, y: this.centre.y - height / 2, width, height };
    this.svg.setAttribute("viewBox", Object.values(this.view).join(" "));
    this.canvas.classList.toggle("zoomed", this.zoom > 1);
    const shrink = Math.min(1, Math.max(LARGEST_POINT, fit) / this.pixels);
    if (shrink !== this.shrink) {
      this.shrink = shrink;
      for (const shrinker of this.shrinkers.values()) shrinker(shrink);
    }
    clearTimeout(this.settling);
    this.settling = setTimeout(() => this.onSettle(), 80);
  }

  placeOf(event) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return {
      x: this.view.x + (event.clientX - left) / this.pixels,
      y: this.view.y + (event.clientY - top) / this.pixels,
    };
  }

  listen() {
    const { canvas } = this;
    let drag = null;
    canvas.onpointerdown = (event) => {
      if (event.button) return;
      drag = { x: event.clientX, y: event.clientY, centre: this.centre, moved: false };
      canvas.setPointerCapture(event.pointerId);
    };
    canvas.onpointermove = (event) => {
      if (!drag) return this.point(event);
      const [dx, dy] = [event.clientX - drag.x, event.clientY - drag.y];
      drag.moved ||= Math.hypot(dx, dy) > 3;
      if (!drag.moved) return;
      this.point(null);
      const { x, y } = drag.centre;
      this.goTo({ x: x - dx / this.pixels, y: y - dy / this.pixels }, this.zoom);
    };
    canvas.onpointerup = (event) => {
      if (drag && !drag.moved) this.onClick(this.placeOf(event));
      drag = null;
    };
    canvas.onpointercancel = () => (drag = null);
    canvas.onpointerleave = () => this.point(null);
    canvas.ondblclick = (event) => this.zoomAt(this.placeOf(event), 2);
    canvas.onwheel = (event) => {
      if (this.zoom === 1 && event.deltaY >= 0) return; // nothing to zoom out of: scroll the page
      event.preventDefault();
      const lines = event.deltaMode ? 30 : 1;
      this.zoomAt(this.placeOf(event), Math.exp(-0.003 * lines * event.deltaY));
    };
  }

  point(event) {
    const { tooltip, canvas } = this;
    const lines = this.onPoint(event && this.placeOf(event));
    tooltip.hidden = !lines;
    canvas.classList.toggle("pointing", Boolean(lines));
    if (!lines) return;
    tooltip.replaceChildren(...lines);
    tooltip.style.left = tooltip.style.top = 0;
    const box = canvas.getBoundingClientRect();
    const beside = (at, size, room) => Math.max(0, at + 16 + size > room ? at - 16 - size : at + 16);
    const left = beside(event.clientX - box.left, tooltip.offsetWidth, box.width);
    const top = beside(event.clientY - box.top, tooltip.offsetHeight, box.height);
    Object.assign(tooltip.style, { left: `${left}px`, top: `${top}px` });
  }
}
