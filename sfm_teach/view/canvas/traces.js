// Running plots: one for each trace, with a line for each panel and a mark wherever a slider moved.
import { nthColor } from "./colors.js";
import { caption, freshContext, roundDown, segment, short, stroke } from "./dom.js";

function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, n) => (first + n) * step);
}

export function drawTrace(canvas, width, height, { frame, options }, column, look) {
  canvas.style.height = `${height}px`;
  const pen = freshContext(canvas, width, height, look);
  const stride = options.traces.length + 1;
  const lines = frame.panels.map((panel) => panel.traces);
  const start = options.live ? Math.min(frame.span[0], ...lines.filter((_, n) => frame.panels[n].floor.live).map((line) => line[0])) : frame.span[0];
  const end = Math.max(frame.span[1], start + (options.live ? 5 * options.speed : 1e-3));
  const each = (line, visit) => {
    for (let i = 0; i < line.length; i += stride) if (line[i] >= start && line[i] <= end) visit(line[i], line[i + 1 + column]);
  };
  let [low, high] = [0, 0];
  for (const line of lines) {
    each(line, (_, value) => Number.isFinite(value) && ([low, high] = [Math.min(low, value), Math.max(high, value)]));
  }
  if (high - low < 1e-9) high = 1;
  const step = roundDown((high - low) / 1.5);
  const fine = step / 2;
  [low, high] = [Math.floor(low / fine + 1e-3) * fine, Math.ceil(high / fine) * fine];

  const [left, right, top, bottom] = [42 * look.size, width - 16 * look.size, 20 * look.size, height - 17 * look.size];
  const x = (time) => left + ((time - start) / (end - start)) * (right - left);
  const y = (value) => bottom - ((value - low) / (high - low)) * (bottom - top);
  for (const value of multiples(step, low, high)) {
    stroke(pen, value ? look.grid : look.faint, 1, () => segment(pen, left, y(value), right, y(value)));
    caption(pen, look, short(value), left - 5, y(value), "right", look.faint);
  }
  for (const time of multiples(roundDown(((end - start) * 170 * look.size) / Math.max(right - left, 170)), start, end)) {
    caption(pen, look, `${+time.toPrecision(6)} s`, x(time), bottom + 10 * look.size, "center", look.faint);
  }

  let written = left;
  const write = (text, color) => {
    caption(pen, look, text, written, 8 * look.size, "left", color);
    written += pen.measureText(text).width + 14 * look.size;
  };
  write(options.traces[column], look.ink);
  lines.forEach((line, n) => {
    const color = nthColor([2, 3, 5, 4][n % 4], look);
    let [down, present] = [false, NaN];
    stroke(pen, color, 1.8 * look.size, () => {
      each(line, (time, value) => {
        if (Number.isFinite(value)) pen[down ? "lineTo" : "moveTo"](x(time), y(value));
        down = Number.isFinite(value);
        if (time <= frame.time + 1e-6) present = value;
      });
    }, n % 2 ? [5 * look.size, 4 * look.size] : []);
    const name = options.labels[n] ? `${n % 2 ? "┅" : "━"} ${options.labels[n]}: ` : "";
    write(name + (Number.isFinite(present) ? short(Math.abs(present) < step / 1000 ? 0 : present) : "–"), color);
  });
  frame.marks.forEach(([time, name, value], n) => {
    if (time < start) return;
    stroke(pen, look.faint, look.size, () => segment(pen, x(time), top, x(time), bottom), [3, 3]);
    if (n < frame.marks.length - 3) return; // older marks keep their line, and lose their words
    const text = `${name} = ${typeof value === "number" ? short(value) : value}`;
    const side = x(time) + pen.measureText(text).width < right ? 1 : -1;
    caption(pen, look, text, x(time) + 4 * side, bottom - (8 + 14 * (n % 3)) * look.size, side > 0 ? "left" : "right");
  });
  if (frame.time < frame.span[1]) stroke(pen, look.ink, look.size, () => segment(pen, x(frame.time), top, x(frame.time), bottom));
}
