// Draws the floor and the people on it, true to scale.
import { caption, clamp, roundDown, segment, short, stroke } from "./dom.js";

const TURN = 2 * Math.PI;

export function drawFloor(pen, camera, floor, look) {
  const { x, y } = camera;
  // A dotted line marks where the floor repeats.
  const [x0, y0, x1, y1] = floor.bounds;
  stroke(pen, look.faint, look.size, () => {
    if (floor.period[0]) for (const at of [0, floor.period[0]]) segment(pen, x(at), y(y0 + 0.6), x(at), y(y1 - 0.6));
    if (floor.period[1]) for (const at of [0, floor.period[1]]) segment(pen, x(x0 + 0.6), y(at), x(x1 - 0.6), y(at));
  }, [1, 5]);
  stroke(pen, look.ink, 2.5 * look.size, () => {
    for (const [a, b, c, d] of floor.walls) segment(pen, x(a), y(b), x(c) + 0.01, y(d));
  });
}

// The outline of the measuring region goes over the people, since a dense crowd would hide it.
export function drawRegion(pen, { x, y }, { region }, look) {
  if (!region?.length) return;
  stroke(pen, look.ink, look.size, () => [...region, region[0]].forEach(([a, b]) => pen.lineTo(x(a), y(b))), [6, 4]);
}

// A stop line across the way, which runs along y = 0, and a signal beside it. Red is at the top, as on a street.
function drawLight(pen, { x, y, scale }, [a, b], red, look) {
  const colors = ["#ff2a2a", "#19d860"];
  stroke(pen, colors[red ? 0 : 1], 4 * look.size, () => segment(pen, x(a), y(b - 0.4), x(a), y(0.4 - b)), red ? [] : [1, 8 * look.size]);
  const size = clamp(0.14 * scale, 6 * look.size, 14 * look.size);
  const [across, top] = [x(a), Math.max(1, y(b - 0.4) - 5.6 * size)];
  Object.assign(pen, { fillStyle: "#222", strokeStyle: look.faint, lineWidth: 1 }).beginPath();
  pen.roundRect(across - 1.4 * size, top, 2.8 * size, 5.2 * size, 0.6 * size);
  pen.fill();
  pen.stroke();
  colors.forEach((color, n) => {
    Object.assign(pen, { fillStyle: red === (n === 0) ? color : "#4a4a4a" }).beginPath();
    pen.arc(across, top + (1.4 + 2.4 * n) * size, size, 0, TURN);
    pen.fill();
  });
}

export function drawMarks(pen, camera, floor, look) {
  const { x, y } = camera;
  const size = 7 * look.size;
  for (const [label, points] of floor.marks ?? []) {
    if (label === "light" && floor.red !== null) {
      drawLight(pen, camera, points[0], floor.red, look);
      continue;
    }
    for (const [a, b] of points) {
      // A solid diamond, which cannot be taken for a person or a pillar.
      stroke(pen, look.paper, 3 * look.size, () => {
        for (const [right, up] of [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]]) pen.lineTo(x(a) + size * right, y(b) + size * up);
      });
      pen.fillStyle = look.ink;
      pen.fill();
    }
    if (!points.length) continue;
    const level = y(points[0][1]);
    caption(pen, look, label, x(points[0][0]), level + (level > 3 * size ? -2.2 : 2.2) * size, "center");
  }
}

export function drawPeople(pen, { x, y, scale, width, height }, { ids, people }, color, look) {
  const noses = [];
  for (let i = 0; i < ids.length; i++) {
    const [a, b, r] = [x(people.x(i)), y(people.y(i)), Math.max(people.radius(i) * scale, 0.7)];
    if (a < -r || b < -r || a > width + r || b > height + r) continue;
    pen.fillStyle = color(i);
    pen.beginPath(); // one path each: a browser fills a thousand small paths faster than one large one
    pen.arc(a, b, r, 0, TURN);
    pen.fill();
    // A tick shows which way someone is moving. It reaches the rim at 1 m/s.
    const reach = r / Math.max(1, Math.hypot(people.vx(i), people.vy(i)));
    if (r > 3.5 && ids.length <= 1000) noses.push([a, b, a + reach * people.vx(i), b - reach * people.vy(i), r]);
  }
  for (const nose of noses) stroke(pen, look.paper, clamp(nose[4] / 5, 1, 4), () => segment(pen, ...nose));
}

export function drawLines(pen, { x, y }, lines, look) {
  for (let i = 0; i < lines.length; i += 5) {
    const ends = [x(lines[i]), y(lines[i + 1]), x(lines[i + 2]), y(lines[i + 3])];
    stroke(pen, look.ink, (0.5 + 4.5 * lines[i + 4]) * look.size, () => segment(pen, ...ends));
  }
}

export function drawScaleBar(pen, { scale, width, height }, look) {
  const metres = roundDown(Math.min(110 * look.size, width / 4) / scale);
  const [left, right, level] = [6, 6 + metres * scale, height - 9 * look.size];
  stroke(pen, look.ink, 1.5 * look.size, () => {
    segment(pen, left, level, right, level);
    for (const end of [left, right]) segment(pen, end, level - 3, end, level + 3);
  });
  caption(pen, look, `${short(metres)} m`, right + 6, level);
}

// Where each person has been lately. A large crowd gets fewer points each, to keep drawing quick.
export class Trails {
  paths = new Map();
  time = -Infinity;

  follow({ ids, people }, time, seconds, restarts) {
    if (!seconds || time < this.time || time > this.time + Math.max(seconds, 2) || restarts !== this.restarts) {
      Object.assign(this, { paths: new Map(), time: -Infinity, restarts });
    }
    if (!seconds || time - this.time < seconds / clamp(5000 / ids.length, 8, 500)) return;
    const recent = (id) => (this.paths.get(id) ?? []).filter((point) => point[2] >= time - seconds);
    this.paths = new Map([...ids].map((id, i) => [id, [...recent(id), [people.x(i), people.y(i), time]]]));
    this.time = time;
  }

  draw(pen, { x, y }, { ids, people, floor }, color, look) {
    if (!this.paths.size) return;
    const [across, up] = floor.period.map((size) => (size ?? Infinity) / 2);
    pen.globalAlpha = 0.45;
    ids.forEach((id, i) => {
      const path = [...(this.paths.get(id) ?? []), [people.x(i), people.y(i)]];
      stroke(pen, color(i), (ids.length < 30 ? 2 : 1) * look.size, () => {
        path.forEach(([a, b], n) => {
          const wrapped = n && (Math.abs(a - path[n - 1][0]) > across || Math.abs(b - path[n - 1][1]) > up);
          pen[wrapped ? "moveTo" : "lineTo"](x(a), y(b));
        });
      });
    });
    pen.globalAlpha = 1;
  }
}
