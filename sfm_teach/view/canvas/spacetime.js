// Everyone's position over time, coloured by speed, in a strip for each panel. It is gathered from the frames shown.
import { drawAxes, drawHeading, letter } from "./axes.js";
import { shade } from "./colors.js";
import { clamp, freshContext, segment, stroke } from "./dom.js";

const SAMPLES = 240; // across the plot
const FOLLOWED = 60; // people at most

// The samples of the last `seconds`. Going back on the timeline keeps them, unless it goes back beyond them.
function gather(canvas, { seconds, axis }, frame) {
  const before = canvas.samples ?? [];
  const samples = canvas.restarts === frame.restarts && frame.time >= before[0]?.time ? before : [];
  canvas.restarts = frame.restarts;
  if (frame.time < samples.at(-1)?.time + seconds / SAMPLES) return samples;
  const panels = frame.panels.map(({ ids, people }, n) => {
    const known = samples.at(-1)?.panels[n];
    const rows = [...ids.keys()].sort((i, j) => known?.has(ids[j]) - known?.has(ids[i]) || 0).slice(0, FOLLOWED);
    return new Map(rows.map((i) => [ids[i], [people[axis](i), Math.hypot(people.vx(i), people.vy(i))]]));
  });
  return [...samples.filter(({ time }) => time >= frame.time - seconds), { time: frame.time, panels }];
}

export function drawSpaceTime(canvas, plot, { frame, options, topSpeed, playing }, look) {
  const samples = gather(canvas, plot, frame);
  const unchanged = samples === canvas.samples && canvas.look === look && playing;
  Object.assign(canvas, { samples, look });
  if (unchanged) return; // thousands of lines need not be drawn for every frame
  const pen = freshContext(canvas, look);
  const [axis, count] = ["xy".indexOf(plot.axis), frame.panels.length];
  const end = Math.max(samples.at(-1).time, frame.span[0] + plot.seconds);
  const width = pen.width / count;
  frame.panels.forEach(({ floor }, n) => {
    pen.save();
    pen.translate(n * width, 0);
    pen.width = width;
    const [low, high] = [0, 2].map((corner) => (options.view ?? floor.bounds)[axis + corner]);
    const { x, y, left, right, top, bottom } = drawAxes(pen, look, [end - plot.seconds, end], [low, high]);
    drawHeading(pen, look, [[count > 1 ? `${letter(n)}: ${plot.label}` : plot.label, look.ink]]);
    pen.beginPath();
    pen.rect(left, top, right - left, bottom - top);
    pen.clip();
    const pieces = new Map(); // by colour
    samples.slice(1).forEach(({ time, panels }, k) => {
      if (time - samples[k].time > plot.seconds / 10) return; // a jump on the timeline
      for (const [id, [at, speed]] of panels[n]) {
        const from = samples[k].panels[n].get(id)?.[0];
        if (!(Math.abs(at - from) < (floor.period[axis] ?? Infinity) / 2)) continue;
        const color = shade(speed / topSpeed);
        if (!pieces.has(color)) pieces.set(color, []);
        pieces.get(color).push([x(samples[k].time), y(from), x(time), y(at)]);
      }
    });
    const thickness = clamp((bottom - top) / 90, 1, 2.5 * look.size);
    pen.lineCap = "butt";
    for (const [color, lines] of pieces) stroke(pen, color, thickness, () => lines.forEach((line) => segment(pen, ...line)));
    if (!playing && frame.time < samples.at(-1).time) stroke(pen, look.ink, look.size, () => segment(pen, x(frame.time), top, x(frame.time), bottom));
    pen.restore();
  });
}
