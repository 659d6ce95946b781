// A building's plan under the crowd: its picture, the solid parts, the start areas and the exits.
import { caption, segment, stroke } from "./dom.js";

const EXIT = "0, 158, 115";
const START = "86, 180, 233";
const CLOSED = "213, 94, 0";

const extent = (corners) => [Math.min, Math.max].flatMap((pick) => [0, 1].map((axis) => pick(...corners.map((corner) => corner[axis]))));

function outline(pen, { x, y }, corners) {
  corners.forEach(([a, b], n) => pen[n ? "lineTo" : "moveTo"](x(a), y(b)));
}

function area(pen, camera, corners, color, opacity, look) {
  stroke(pen, `rgb(${color})`, look.size, () => outline(pen, camera, corners));
  pen.fillStyle = `rgba(${color}, ${opacity})`;
  pen.fill();
}

// `redraw` is called when the picture has been decoded.
export function drawPlan(pen, camera, { plan, closed }, look, redraw) {
  const { x, y } = camera;
  if (plan.picture) {
    const image = (plan.image ??= Object.assign(new Image(), { onload: redraw, src: plan.picture.url }));
    const [x0, y0, x1, y1] = plan.picture.box;
    pen.globalAlpha = 0.5;
    if (image.naturalWidth) pen.drawImage(image, x(x0), y(y1), x(x1) - x(x0), y(y0) - y(y1));
    pen.globalAlpha = 1;
  }
  // What is not floor is shaded, as far as the plan reaches.
  const [left, bottom, right, top] = (plan.extent ??= extent(plan.rings.flat()));
  pen.beginPath();
  pen.rect(x(left), y(top), x(right) - x(left), y(bottom) - y(top));
  for (const ring of plan.rings) outline(pen, camera, ring);
  pen.fillStyle = look.grid;
  pen.fill("evenodd");
  for (const corners of plan.starts) area(pen, camera, corners, START, 0.15, look);
  plan.exits.forEach((corners, n) => area(pen, camera, corners, closed.includes(n) ? CLOSED : EXIT, 0.5, look));
}

// Over the crowd, which would hide them in a jam.
export function nameExits(pen, { x, y, width }, { plan, closed }, look) {
  plan.exits.forEach((corners, n) => {
    const [x0, y0, x1, y1] = extent(corners);
    if (closed.includes(n)) {
      stroke(pen, `rgb(${CLOSED})`, 2 * look.size, () => [[y0, y1], [y1, y0]].forEach(([a, b]) => segment(pen, x(x0), y(a), x(x1), y(b))));
    }
    const text = `exit ${n}${closed.includes(n) ? " closed" : ""}`;
    const half = pen.measureText(text).width / 2 + 2;
    const level = y(y1) > 16 * look.size ? y(y1) - 9 * look.size : y(y0) + 9 * look.size;
    caption(pen, look, text, Math.min(Math.max(x((x0 + x1) / 2), half), width - half), level, "center");
  });
}

export function exitAt({ plan }, [a, b], slack) {
  return plan?.exits.map(extent).findIndex(([x0, y0, x1, y1]) => a > x0 - slack && a < x1 + slack && b > y0 - slack && b < y1 + slack) ?? -1;
}
