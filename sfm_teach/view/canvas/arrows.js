// The forces on one person: arrows on the canvas, and the same numbers as text.
import { nthColor, swatch } from "./colors.js";
import { caption, clamp, element, segment, stroke } from "./dom.js";

const size = (x, y) => Math.hypot(x, y).toFixed(Math.hypot(x, y) < 100 ? 2 : 0);

function withTotal(forces, look) {
  const sum = (axis) => forces.reduce((total, force) => total + force[axis], 0);
  const each = forces.map(([name, x, y], n) => ({ name, x, y, color: nthColor([2, 5, 3, 4, 7, 1, 0][n % 7], look) }));
  return each.length ? [...each, { name: "sum", x: sum(1), y: sum(2), color: look.ink, isSum: true }] : [];
}

export function drawArrows(pen, camera, { people, forces }, row, look) {
  const [x, y] = [camera.x(people.x(row)), camera.y(people.y(row))];
  const radius = people.radius(row) * camera.scale;
  stroke(pen, look.ink, 2 * look.size, () => pen.arc(x, y, radius + 2, 0, 2 * Math.PI));
  let arrows = withTotal(forces ?? [], look).filter((arrow) => Math.hypot(arrow.x, arrow.y) >= 0.005);
  if (arrows.length === 2 && arrows[1].isSum) arrows = arrows.slice(0, 1); // a sum of one would only hide it
  // One scale for all, so that they add up as drawn. It shrinks only to keep the longest in the picture.
  const longest = Math.max(...arrows.map((arrow) => Math.hypot(arrow.x, arrow.y)));
  const scale = Math.min(Math.max(40 * look.size, 0.8 * camera.scale), Math.max(70, 0.42 * Math.min(camera.width, camera.height)) / longest);
  const taken = [];
  for (const arrow of arrows) {
    const [tipX, tipY, angle] = [x + scale * arrow.x, y - scale * arrow.y, Math.atan2(-arrow.y, arrow.x)];
    const head = Math.min(9 * look.size, Math.hypot(tipX - x, tipY - y));
    const outline = () => {
      segment(pen, x, y, tipX, tipY);
      for (const a of [angle - 0.45, angle + 0.45]) segment(pen, tipX, tipY, tipX - head * Math.cos(a), tipY - head * Math.sin(a));
    };
    const width = (arrow.isSum ? 1.5 : 3) * look.size;
    if (!arrow.isSum) stroke(pen, look.paper, width + 2, outline);
    stroke(pen, arrow.color, width, outline);
    const away = Math.max(Math.hypot(tipX - x, tipY - y), radius) + 10 * look.size;
    arrow.at = [x + away * Math.cos(angle), y + away * Math.sin(angle), Math.cos(angle)];
  }
  for (const { name, x: ax, y: ay, at, color } of arrows) {
    const text = `${name} ${size(ax, ay)}`;
    const [width, line] = [pen.measureText(text).width, 15 * look.size];
    const left = clamp(at[0] - (width * (1 - clamp(3 * at[2], -1, 1))) / 2, 2, camera.width - width - 2);
    const free = (level) => taken.every((t) => Math.abs(t.level - level) >= line - 1 || t.left > left + width || t.right < left);
    const levels = [0, 1, -1, 2, -2, 3, -3].map((n) => clamp(at[1] + n * line, line / 2, camera.height - line / 2));
    const level = levels.find(free) ?? levels[0];
    taken.push({ left, right: left + width, level });
    Object.assign(pen, { fillStyle: look.paper, globalAlpha: 0.85 }).fillRect(left - 2, level - line / 2, width + 4, line);
    pen.globalAlpha = 1;
    caption(pen, look, text, left, level, "left", color);
  }
}

export function describe({ ids, people, forces, floor }, row, look) {
  const who = element("b", {}, `Person ${ids[row]}, ${size(people.vx(row), people.vy(row))} m/s`);
  const each = withTotal(forces ?? [], look).map((f) => swatch(f.color, `${f.name} ${size(f.x, f.y)} ${floor.unit}`));
  return [who, ...(each.length ? each : [element("span", {}, "No forces were recorded.")])];
}
