// One quantity against another: measured squares, a dot for each mean so far, and a ring for the present.
import { drawAxes, drawHeading, letter, panelColor, reach } from "./axes.js";
import { freshContext, stroke } from "./dom.js";

export function drawDiagram(canvas, { label, across, column, measured, dots }, { frame, options }, look) {
  const pen = freshContext(canvas, look);
  const real = measured.map(([, xs, ys]) => xs.map((at, i) => [at, ys[i]]));
  const present = frame.panels.map(({ traces }) => {
    let row = traces.length - options.columns;
    while (row > 0 && traces[row] > frame.time + 1e-6) row -= options.columns;
    return [traces[row + column], traces[row + column + 1]];
  });
  // The axes only grow, until the next start: following the ring would shake them.
  const points = [...real.flat(), ...present, ...frame.panels.flatMap((panel) => panel.dots[dots])];
  if (canvas.restarts === frame.restarts) points.push(...canvas.corners);
  const ends = (axis, pick) => pick(0, ...points.map((point) => point[axis]).filter(Number.isFinite));
  Object.assign(canvas, { restarts: frame.restarts, corners: [Math.min, Math.max].map((pick) => [ends(0, pick), ends(1, pick)]) });
  const { x, y } = drawAxes(pen, look, ...[0, 1].map((axis) => reach(canvas.corners.map((corner) => 1.04 * corner[axis]))), across);

  const size = 3.5 * look.size;
  const shades = [look.ink, look.faint];
  real.forEach((each, n) => {
    pen.fillStyle = shades[n % 2];
    for (const [a, b] of each) pen.fillRect(x(a) - size, y(b) - size, 2 * size, 2 * size);
  });
  frame.panels.forEach((panel, n) => {
    for (const [a, b, current] of panel.dots[dots]) {
      Object.assign(pen, { fillStyle: panelColor(n), globalAlpha: current ? 0.85 : 0.15 }).beginPath();
      pen.arc(x(a), y(b), size, 0, 7);
      pen.fill();
    }
    pen.globalAlpha = 1;
    stroke(pen, panelColor(n), 1.8 * look.size, () => pen.arc(x(present[n][0]), y(present[n][1]), 2 * size, 0, 7));
  });
  const keys = frame.panels.map((_, n) => [`● ${frame.panels.length > 1 ? letter(n) : options.live ? "model" : "recording"}`, panelColor(n)]);
  const squares = measured.map(([name], n) => [`■ ${name}`, shades[n % 2]]);
  drawHeading(pen, look, [[label, look.ink], ...keys, ...squares], [[label, look.ink], ...squares]);
}
