// Shares out the viewer's room. It tries the controls below and beside the floors, at several widths, and keeps
// whichever shows the floors largest. Heights are measured, since words wrap. The grids are in viewer.css.
import { clamp } from "./dom.js";

const SHARES = [0.27, 0.33, 0.4, 0.5, 0.6, 0.7]; // of the width, for the sliders

export function arrange(stage, look) {
  // In a notebook, what is unfolded makes the viewer taller, so that no button moves from under the pointer.
  stage.outer.toggleAttribute("data-folded", !look.full);
  const em = 13 * look.size;
  const sides = SHARES.map((share) => Math.round(share * look.width)).filter((side) => side >= 21 * em);
  const plans = [
    { kind: "stacked", side: look.width },
    ...sides.map((side) => ({ kind: "beside", side })),
    ...sides.filter((side) => stage.plots.length && stage.sliders && look.width - side > 21 * em).map((side) => ({ kind: "below", side })),
  ].map((plan) => tryOut(plan, stage, look));
  // Of those with much the same floors, the one with the most room for plots and sliders.
  const largest = Math.max(...plans.map((plan) => plan.floors.size));
  const best = plans.filter((plan) => plan.floors.size >= 0.985 * largest).reduce((a, b) => (b.comfort > a.comfort ? b : a));
  // Beside tall floors, the controls take the width that those cannot use.
  const side = best.kind === "beside" ? clamp(look.width - best.floors.width - em, best.side, 0.6 * look.width) : best.side;
  const { floors, height, plotHeight } = tryOut({ ...best, side }, stage, look);
  set(stage, { "floors-across": floors.columns, "floors-height": `${height}px`, "plots-height": `${plotHeight}px` });
  if (stage.allSettings && !look.full) set(stage, { "sliders-height": `${Math.max(stage.controls.offsetHeight, 0.7 * look.room)}px` });
  stage.outer.removeAttribute("data-folded");
}

function set({ outer }, values) {
  for (const [name, value] of Object.entries(values)) outer.style.setProperty(`--${name}`, value);
}

function tryOut({ kind, side }, stage, { size, width, room, full }) {
  const em = 13 * size;
  const plots = stage.player.options.plots;
  const plotsWidth = kind === "below" ? width - side - em : side;
  const fit = clamp(Math.floor(plotsWidth / (19 * em)), 1, plots.length || 1);
  const rows = Math.ceil(plots.length / fit);
  const across = Math.ceil(plots.length / rows) || 1;
  const [least, enough] = (plots.some((plot) => plot.kind !== "trace") ? [11, 17] : [7, 11]).map((ems) => rows * ems * em);
  const slidersAcross = clamp(Math.floor(side / (Math.max(21, 16 * stage.slidersPerBlock) * em)), 1, stage.sliders || 1);
  stage.outer.dataset.layout = kind;
  const most = full ? (stage.allSettings ? 0.45 : 0.7) * room : 1e4; // then the sliders scroll
  set(stage, { side: `${side}px`, "plots-across": across, "sliders-across": slidersAcross, "sliders-height": `${most}px` });

  const bars = stage.heading.offsetHeight + stage.bar.node.offsetHeight;
  const sliders = stage.controls?.offsetHeight ?? 0;
  const fixed = bars + (kind === "below" ? Math.max(sliders, least) : sliders + least);
  const floors = kind === "beside" ? fitFloors(stage, width - side - em, room, em) : fitFloors(stage, width, Math.max(room - fixed, 7 * em), em);
  const needed = kind === "beside" ? Math.max(fixed, floors.height) : fixed + floors.height;
  if (needed > room + 1) floors.size /= 100 * (needed / room); // the last resort, on a phone
  // What the floors cannot use goes to the plots, and in full screen the rest is a margin round the floors.
  const spare = Math.max(0, room - (kind === "beside" ? fixed : needed));
  const given = kind === "below" ? Math.max(sliders, least) : least;
  const plotHeight = plots.length ? Math.floor(Math.max(given, Math.min(given + spare, (full || kind === "beside" ? 1.5 : 1) * enough))) : 0;
  const left = kind === "beside" ? room : floors.height + spare - (plots.length ? plotHeight - given : 0);
  const height = Math.floor(full ? left : floors.height);
  const track = stage.sliders ? Math.min(side / slidersAcross / stage.slidersPerBlock, 28 * em) : 1;
  const comfort = track * (plots.length ? Math.min(plotsWidth / across, 40 * em) * (plotHeight / rows) : 1 / (1 + sliders));
  return { kind, side, floors, height, plotHeight, comfort };
}

// The number of columns in which the panels are largest, and how much of this width and height they then use.
function fitFloors({ panels }, width, height, em) {
  const shapes = panels.map(({ bounds: [x0, y0, x1, y1] }) => (x1 - x0) / (y1 - y0));
  panels.forEach(({ canvas }, n) => (canvas.dataset.shape = shapes[n]));
  const frame = 3 * em; // a panel's heading and scale bar
  return panels.map((_, n) => {
    const [columns, rows] = [n + 1, Math.ceil(panels.length / (n + 1))];
    const across = (width - n * em) / columns;
    const tall = shapes.map((shape) => Math.max(1, Math.min(across / shape, height / rows - frame)));
    return {
      columns,
      size: Math.sqrt(tall.reduce((area, h, i) => area + h * h * shapes[i], 0)),
      width: columns * Math.max(...tall.map((h, i) => h * shapes[i]), Math.min(across, 20 * em)) + n * em + 4,
      height: Math.min(height, rows * (Math.max(...tall, 5 * em) + frame)),
    };
  }).reduce((a, b) => (b.size > a.size ? b : a));
}
