// One view of a Player: holds the panels, plots and buttons, and redraws them when asked.
import { Bar, HELP, button, command } from "./bar.js";
import { drawDiagram } from "./diagram.js";
import { clamp, element } from "./dom.js";
import { arrange } from "./layout.js";
import { Notices } from "./notices.js";
import { PanelView } from "./panel.js";
import { drawSpaceTime } from "./spacetime.js";
import { drawTrace } from "./traces.js";

const PLOTS = { trace: drawTrace, diagram: drawDiagram, spaceTime: drawSpaceTime };
const PLOT_EVERY = 90; // ms. While playing, a plot changes too little in one frame to be worth drawing again
const AROUND = 150; // px of the window's height that JupyterLab's own bars take, and a margin

export class Stage {
  visible = false;
  allSettings = false;
  drawn = 0;

  constructor(player, host) {
    const { options } = player;
    this.player = player;
    this.panels = options.labels.map((_, index) => new PanelView(player, index));
    this.plots = options.plots.map(({ label }) => element("canvas", { role: "img", ariaLabel: `A plot of ${label}` }));
    this.bar = new Bar(player, this);
    this.notices = new Notices(player);
    this.heading = this.bar.heading;
    this.floors = element("div", { className: "sfm-floors" }, ...this.panels.map((panel) => panel.node), this.notices.status, this.notices.message);
    this.sheet = element("div", { className: "sfm-sheet", hidden: true });
    this.node = element("div", { className: "sfm-stage tex2jax_ignore mathjax_ignore" },
      this.heading, this.floors, this.bar.node, element("div", { className: "sfm-plots" }, ...this.plots), this.sheet);
    // After a click on a button, Space should play, not press that button again.
    this.node.onclick = (event) => event.detail && event.target.closest("button") && this.focus();
    host.append(this.node);

    // The notebook has uses of its own for these keys, so we take them before it sees them.
    this.onKey = (event) => {
      const typing = event.target.matches?.("select, textarea, [type=text], [contenteditable=true]");
      const ours = this.outer.contains(event.target) || document.fullscreenElement === this.outer;
      if (!ours || typing || event.ctrlKey || event.metaKey || event.altKey) return;
      const act = event.key === "Enter" && event.shiftKey ? null : command(event, player, this);
      if (!act) return;
      event.preventDefault();
      event.stopPropagation();
      act();
    };
    window.addEventListener("keydown", this.onKey, true);
    this.observers = [
      new ResizeObserver((entries) => {
        for (const { target, contentRect } of entries) target.box = contentRect;
        this.look &&= { ...this.look }; // so that nothing is taken for drawn already
        this.redraw();
      }),
      new IntersectionObserver((entries) => {
        this.visible = entries.at(-1).isIntersecting; // nothing is computed for a view that nobody sees
        if (this.visible) player.update({ recent: [] });
      }),
    ];
    this.node.querySelectorAll("canvas").forEach((canvas) => this.observers[0].observe(canvas));
    this.observers[1].observe(this.floors);
    this.timer = setInterval(() => this.visible && this.measure(), 300); // a new theme, screen or kernel sends no event
    player.views.add(this);
    // The cell shows a still until the first frame has come, so that one cannot wait to be in sight.
    queueMicrotask(() => (player.frame ? this.redraw() : player.ask({})));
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

  // Lays the viewer out afresh, if anything has changed that this depends on.
  measure() {
    const { outer, player } = this;
    const gone = Boolean(this.isGone?.());
    if (gone !== player.gone) {
      player.pending.clear();
      player.update({ gone, playing: false });
    }
    outer.toggleAttribute("data-gone", gone);
    outer.toggleAttribute("data-all", this.allSettings);
    this.notices.show();
    if (!player.frame?.panels.length) return;
    outer.classList.add("sfm-drawn");
    const style = getComputedStyle(outer);
    const full = document.fullscreenElement === outer;
    const [red, green, blue] = style.color.match(/[\d.]+/g)?.map(Number) ?? [0, 0, 0];
    const tint = (alpha) => `rgba(${red}, ${green}, ${blue}, ${alpha})`;
    const look = {
      ink: tint(0.9), faint: tint(0.6), grid: tint(0.15), paper: style.backgroundColor, dark: red + green + blue > 384,
      font: style.fontFamily, size: parseFloat(style.fontSize) / 13, ratio: window.devicePixelRatio || 1, full,
      width: outer.clientWidth - 2 * parseFloat(style.paddingLeft),
      room: full ? outer.clientHeight - 2 * parseFloat(style.paddingTop) : clamp(innerHeight - AROUND, 420, 720),
    };
    this.controls = outer.querySelector(".sfm-controls");
    const blocks = [...outer.querySelectorAll(this.allSettings && full ? ".sfm-slider" : ".sfm-slider:not(.sfm-rest)")];
    this.sliders = blocks.length;
    this.slidersPerBlock = Math.min(3, Math.max(0, ...blocks.map((block) => block.children.length - 1)));
    const facts = () => JSON.stringify([look, this.sliders, this.allSettings, this.panels.map((panel) => panel.bounds),
      [this.heading, this.bar.node, this.controls].map((part) => part?.offsetHeight)]);
    if (!(look.width > 0) || facts() === this.facts) return;
    arrange(this, look);
    Object.assign(this, { look, facts: facts() });
    this.redraw();
  }

  redraw() {
    this.scheduled ||= requestAnimationFrame(() => this.paint());
  }

  paint() {
    cancelAnimationFrame(this.scheduled);
    this.scheduled = 0;
    if (!this.look || this.look.full !== (document.fullscreenElement === this.outer)) this.measure();
    this.bar.show();
    this.notices.show();
    this.showCode();
    if (this.look && this.player.frame?.panels.length && this.panels[0].canvas.box?.width) this.draw();
  }

  draw() {
    const { look, player } = this;
    this.panels.forEach((panel) => panel.draw(look, this.panels[0]));
    const due = !player.playing || look !== this.plotted?.look || performance.now() - this.plotted.at > PLOT_EVERY;
    if (due) this.plotted = { look, at: performance.now() };
    player.options.plots.forEach((plot, n) => {
      const samples = plot.kind === "spaceTime"; // it keeps its own history, so it must see every frame
      if (this.plots[n].box && (due || samples)) PLOTS[plot.kind](this.plots[n], plot, player, look);
    });
    if (!this.drawn) this.onFirstPicture?.();
    if (this.shown !== player.frame) this.node.dataset.frames = ++this.drawn;
    this.shown = player.frame;
  }

  showCode() {
    if (!this.player.code) return;
    const code = element("pre", {}, this.player.code);
    this.player.code = null;
    this.open(code, button("Copy", "Copy the code", () => {
      getSelection().selectAllChildren(code);
      navigator.clipboard?.writeText(code.textContent).catch(() => {}); // if refused, it is selected at least
    }));
  }

  toggleSettings() {
    this.allSettings = !this.allSettings;
    if (this.allSettings) this.player.ask({ unfold: true });
    this.measure();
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
    const { camera, panel, row } = this.panels.find((view) => view.canvas === canvas) ?? this.panels[0];
    if (row < 0 || !panel.floor.live) camera.shift(-40 * right, 40 * up);
    else {
      player.held = { ...player.selected, at: [panel.people.x(row) + 0.1 * right, panel.people.y(row) + 0.1 * up] };
      player.ask({});
      player.held = null;
    }
    this.redraw();
  }
}
