// One view of a Player: lays out the panels, traces and buttons, and redraws them when asked.
import { Bar, HELP, button, command } from "./bar.js";
import { clamp, element, setText } from "./dom.js";
import { PanelView } from "./panel.js";
import { drawTrace } from "./traces.js";

export class Stage {
  visible = false;
  drawn = 0;

  constructor(player, host) {
    const { options } = player;
    this.player = player;
    this.panels = options.labels.map((_, index) => new PanelView(player, index));
    this.traces = options.traces.map((label) => element("canvas", { role: "img", ariaLabel: `${label} over time` }));
    this.bar = new Bar(player, this);
    this.grid = element("div", { className: "sfm-grid" }, ...this.panels.map((panel) => panel.node));
    this.plots = element("div", { className: "sfm-grid sfm-traces" }, ...this.traces);
    this.message = element("div", { className: "sfm-message", role: "alert", hidden: true });
    this.sheet = element("div", { className: "sfm-sheet", hidden: true });
    const heading = element("div", { className: "sfm-bar" }, element("b", { className: "sfm-title" }, options.title), ...this.bar.presets);
    heading.hidden = !options.title && !this.bar.presets.length;
    this.node = element("div", { className: "sfm-stage tex2jax_ignore mathjax_ignore" },
      heading, this.grid, this.message, this.bar.transport, this.bar.choices, this.sheet, this.plots);
    // After a click on a button, Space should play, not press that button again.
    this.node.onclick = (event) => event.detail && event.target.closest("button") && this.focus();
    host.append(this.node);

    // The notebook has uses of its own for these keys, so we take them before it sees them.
    this.onKey = (event) => {
      const typing = event.target.matches?.("select, textarea, [type=text], [contenteditable=true]");
      if (!this.outer.contains(event.target) || typing || event.ctrlKey || event.metaKey || event.altKey) return;
      const act = event.key === "Enter" && event.shiftKey ? null : command(event, player, this);
      if (!act) return;
      event.preventDefault();
      event.stopPropagation();
      act();
    };
    window.addEventListener("keydown", this.onKey, true);
    this.observers = [
      new ResizeObserver(() => this.measure()),
      new IntersectionObserver((entries) => {
        this.visible = entries.at(-1).isIntersecting; // nothing is computed for a view that nobody sees
        if (this.visible) player.update({ recent: [] });
      }),
    ];
    this.observers.forEach((observer) => observer.observe(this.node));
    this.timer = setInterval(() => this.visible && this.measure(), 500); // a new theme or screen sends no event
    player.views.add(this);
  }

  get outer() {
    return this.node.closest(".sfm-viewer") ?? this.node;
  }

  remove() {
    window.removeEventListener("keydown", this.onKey, true);
    this.observers.forEach((observer) => observer.disconnect());
    clearInterval(this.timer);
    this.player.detach(this);
  }

  measure() {
    const style = getComputedStyle(this.node);
    const full = document.fullscreenElement === this.outer;
    const [red, green, blue] = style.color.match(/[\d.]+/g)?.map(Number) ?? [0, 0, 0];
    const tint = (alpha) => `rgba(${red}, ${green}, ${blue}, ${alpha})`;
    // In full screen, the crowd gets whatever height the controls leave.
    const controls = [...this.outer.children].reduce((sum, child) => sum + child.offsetHeight, 0) - (this.floorsHeight ?? 0);
    const look = {
      ink: tint(0.9), faint: tint(0.6), grid: tint(0.15), paper: style.backgroundColor, dark: red + green + blue > 384,
      font: style.fontFamily, size: parseFloat(style.fontSize) / 13, ratio: window.devicePixelRatio || 1,
      width: this.node.clientWidth, full,
      room: full ? Math.max(innerHeight - controls - 60, innerHeight * 0.45) : clamp(innerHeight * 0.48, 240, 520),
    };
    if (JSON.stringify(look) !== JSON.stringify(this.look)) {
      this.look = look;
      this.redraw();
    }
    this.bar.show();
  }

  redraw() {
    this.scheduled ||= requestAnimationFrame(() => this.paint());
  }

  paint() {
    cancelAnimationFrame(this.scheduled);
    this.scheduled = 0;
    this.bar.show();
    this.explain();
    if (this.player.frame?.panels.length && this.look?.width) this.draw();
  }

  draw() {
    const { look, player, panels } = this;
    const gap = 12;
    const share = (count) => (look.width - gap * (count - 1)) / count;
    const aspect = Math.min(...panels.map(({ bounds: [x0, y0, x1, y1] }) => (x1 - x0) / (y1 - y0)));
    // Side by side or one above the other: whichever shows the crowd larger, with a bias towards side by side,
    // where each panel has its sliders under it.
    const layouts = [1, 2, 3].slice(0, panels.length).map((columns) => {
      const rows = Math.ceil(panels.length / columns);
      const tall = Math.min(share(columns) / aspect, (look.room * (look.full || rows === 1 ? 1 : 1.15)) / rows - 18 * look.size);
      return { columns, rows, tall };
    });
    const { columns, rows, tall } = layouts.reduce((best, layout) => (layout.tall > best.tall * (layout.rows < best.rows ? 0.7 : 1) ? layout : best));
    const height = Math.round(look.full ? look.room / rows : Math.max(tall + 18, rows > 1 ? 90 : 130));
    this.floorsHeight = rows * height;
    this.grid.style.setProperty("--columns", columns);
    const topSpeed = Math.max(0.5, Math.ceil(2 * Math.max(...panels.map(({ panel }) => panel.floor.topSpeed))) / 2);
    panels.forEach((panel) => panel.draw(share(columns), height, topSpeed, look));

    const across = clamp(Math.floor(look.width / (380 * look.size)), 1, Math.max(1, this.traces.length));
    this.plots.style.setProperty("--columns", across);
    this.traces.forEach((canvas, n) => drawTrace(canvas, share(across), Math.round((look.full ? 104 : 126) * look.size), player, n, look));
    if (this.shown !== player.frame) this.node.dataset.frames = ++this.drawn;
    this.shown = player.frame;
  }

  explain() {
    const { player, message } = this;
    if (player.code) {
      const code = element("pre", {}, player.code);
      this.open(code, button("Copy", "Copy the code", () => {
        getSelection().selectAllChildren(code);
        navigator.clipboard?.writeText(code.textContent).catch(() => {}); // if refused, it is selected at least
      }));
      player.code = null;
    }
    const { error, notice } = player.frame ?? {};
    const text = error ? `${error.text} Reset goes back to the first settings.` : notice ?? "";
    if (text === this.explained) return;
    this.explained = text;
    message.hidden = !text;
    setText(message, text);
    if (error?.dt) message.append(button(`Restart with dt = ${error.dt} s`, "Keep the other settings", () => player.act("shorten", { dt: error.dt })));
  }

  open(...content) {
    this.sheet.replaceChildren(...content, button("Close", "Close", () => (this.sheet.hidden = true)));
    this.sheet.hidden = false;
  }

  toggleHelp() {
    if (!this.sheet.hidden && this.sheet.querySelector("dl")) this.sheet.hidden = true;
    else this.open(element("dl", {}, ...HELP.flatMap(([key, does]) => [element("dt", {}, key), element("dd", {}, does)])));
  }

  focus() {
    this.panels[0].canvas.focus({ preventScroll: true });
  }

  fullScreen() {
    (document.fullscreenElement ? document.exitFullscreen() : this.outer.requestFullscreen()).then(() => this.focus());
  }

  // Around the selected person, if there is one.
  zoom(factor) {
    for (const { camera, panel, row } of this.panels.filter((view) => view.panel)) {
      if (!factor) camera.fit();
      else camera.magnify(factor, ...(row < 0 ? [] : [camera.x(panel.people.x(row)), camera.y(panel.people.y(row))]));
    }
    this.redraw();
  }

  selectNext(canvas) {
    const { panel, index, row } = this.panels.find((view) => view.canvas === canvas) ?? this.panels[0];
    if (panel.ids.length) this.player.update({ selected: { panel: index, id: panel.ids[(row + 1) % panel.ids.length] } });
  }

  nudge(canvas, right, up) {
    const { player } = this;
    const { camera, panel, row } = this.panels.find((view) => view.canvas === canvas);
    if (row < 0 || !panel.floor.live) camera.shift(-40 * right, 40 * up);
    else {
      player.held = { ...player.selected, at: [panel.people.x(row) + 0.1 * right, panel.people.y(row) + 0.1 * up] };
      player.ask({});
      player.held = null;
    }
    this.redraw();
  }
}
