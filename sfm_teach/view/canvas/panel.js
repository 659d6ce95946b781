// One crowd on one canvas, with its heading and legend.
import { letter } from "./axes.js";
import { describe, drawArrows } from "./arrows.js";
import { Camera } from "./camera.js";
import { coloring, legend } from "./colors.js";
import { element, freshContext, setText } from "./dom.js";
import { Trails, drawFloor, drawLines, drawMarks, drawPeople, drawRegion, drawScaleBar } from "./floor.js";
import { listen } from "./gestures.js";
import { drawPlan, nameExits } from "./plan.js";
import { drawCells, drawMap, layerLegend } from "./layers.js";

export class PanelView {
  camera = new Camera();
  trails = new Trails();

  constructor(player, index) {
    Object.assign(this, { player, index });
    const label = player.options.labels[index];
    this.canvas = element("canvas", { className: "sfm-floor", tabIndex: 0, role: "img" });
    this.canvas.ariaLabel = `${label} The crowd, seen from above. Space plays and pauses; ? lists the keys.`;
    this.legend = element("span", { className: "sfm-keys" });
    this.text = element("span", { className: "sfm-text" });
    this.note = element("span", { className: "sfm-note" });
    this.readout = element("div", { className: "sfm-keys sfm-readout" });
    const badge = player.options.labels.length > 1 ? [element("span", { className: `sfm-badge sfm-badge-${index % 4}` }, letter(index))] : [];
    const name = element("b", {}, ...badge, badge.length && label === letter(index) ? "" : label);
    const heading = element("div", { className: "sfm-keys" }, name, this.legend, this.note);
    const footing = element("div", { className: "sfm-keys sfm-footing" }, this.readout, this.text);
    this.node = element("div", { className: "sfm-panel" }, heading, element("div", { className: "sfm-ground" }, this.canvas, footing));
    listen(this, player);
  }

  get panel() {
    return this.player.frame?.panels[this.index];
  }

  get bounds() {
    return this.player.options.view ?? this.panel.floor.bounds;
  }

  get row() {
    const { selected } = this.player;
    return selected?.panel === this.index ? this.panel.ids.indexOf(selected.id) : -1;
  }

  // On open ground the picture widens to keep everyone in it.
  widened() {
    const { player, panel } = this;
    if (!panel.floor.follow || player.options.view) return this.bounds;
    if (this.restarts !== player.frame.restarts) [this.seen, this.restarts] = [[...this.bounds], player.frame.restarts];
    for (let i = 0; i < panel.ids.length && !this.gesture; i++) {
      [panel.people.x(i), panel.people.y(i)].forEach((at, axis) => {
        this.seen[axis] = Math.max(Math.min(this.seen[axis], at - 0.6), this.bounds[axis] - 100);
        this.seen[axis + 2] = Math.min(Math.max(this.seen[axis + 2], at + 0.6), this.bounds[axis + 2] + 100);
      });
    }
    return this.seen;
  }

  // `first` is the first panel, whose legend the others need not repeat.
  draw(look, first) {
    const { panel, player, camera, row } = this;
    const pen = freshContext(this.canvas, look);
    camera.aim(this.widened(), pen.width, pen.height, 18 * look.size);
    const { color, ...key } = coloring(player.color, panel, player.topSpeed, look);
    if (panel.floor.plan) drawPlan(pen, camera, panel.floor, look, () => player.show());
    if (panel.map) drawMap(pen, camera, panel.map);
    if (panel.cells) drawCells(pen, camera, panel, look);
    key.layer = (panel.map ?? panel.cells)?.scale;
    this.trails.follow(panel, player.frame.time, player.trails, player.frame.restarts);
    this.trails.draw(pen, camera, panel, color, look);
    drawFloor(pen, camera, panel.floor, look);
    pen.globalAlpha = panel.lines.length && !panel.labelled ? 0.5 : 1; // so that lines stand out from bodies
    drawPeople(pen, camera, panel, color, look);
    pen.globalAlpha = 1;
    drawRegion(pen, camera, panel.floor, look);
    drawLines(pen, camera, panel.lines, look);
    drawMarks(pen, camera, panel.floor, look);
    if (panel.floor.plan) nameExits(pen, camera, panel.floor, look);
    drawScaleBar(pen, camera, look);
    if (row >= 0) drawArrows(pen, camera, panel, row, look);
    this.gesture?.draw?.(pen, this.gesture.place, look);

    if (this.key !== (this.key = JSON.stringify(key))) this.legend.replaceChildren(...legend(key), key.layer ? layerLegend(key.layer) : "");
    this.legend.toggleAttribute("hidden", this !== first && this.key === first.key);
    setText(this.text, panel.floor.problem || panel.text);
    this.text.classList.toggle("sfm-problem", Boolean(panel.floor.problem));
    setText(this.note, `${panel.ids.length} ${panel.ids.length === 1 ? "person" : "people"}${panel.floor.note ? `. ${panel.floor.note}` : ""}`);
    if (this.note.title !== this.note.textContent) this.note.title = this.note.textContent; // a long credit may be cut short
    if (row >= 0 || this.readout.firstChild) this.readout.replaceChildren(...(row >= 0 ? describe(panel, row, look) : []));
  }
}
