// A number over time, with a line for each panel and a mark wherever a slider moved.
import { drawAxes, drawHeading, letter, panelColor, reach } from "./axes.js";
import { caption, freshContext, segment, short, stroke } from "./dom.js";

export function drawTrace(canvas, { label, column }, { frame, options }, look) {
  const pen = freshContext(canvas, look);
  const lines = frame.panels.map((panel) => panel.traces);
  const start = options.live ? Math.min(frame.span[0], ...lines.filter((_, n) => frame.panels[n].floor.live).map((line) => line[0])) : frame.span[0];
  const end = Math.max(frame.span[1], start + (options.live ? 5 * options.speed : 1e-3));
  const each = (line, visit) => {
    for (let i = 0; i < line.length; i += options.columns) if (line[i] >= start && line[i] <= end) visit(line[i], line[i + column]);
  };
  const values = [];
  for (const line of lines) each(line, (_, value) => values.push(value));
  const [low, high] = reach(values);
  const { x, y, right, top, bottom } = drawAxes(pen, look, [start, end], [low, high]);

  const now = lines.map((line, n) => {
    let [down, present, before] = [false, NaN, -Infinity];
    stroke(pen, panelColor(n), 1.8 * look.size, () => {
      each(line, (time, value) => {
        if (Number.isFinite(value)) pen[down ? "lineTo" : "moveTo"](x(time), y(value));
        down = Number.isFinite(value);
        // In mid-step, people already move with the velocity that the step ends with.
        if (frame.panels[n].floor.live ? before < frame.time - 1e-6 : time <= frame.time + 1e-6) present = value;
        before = time;
      });
    }, n % 2 ? [5 * look.size, 4 * look.size] : []);
    return Number.isFinite(present) ? short(Math.abs(present) < (high - low) / 2000 ? 0 : present) : "–";
  });
  const key = (n) => (lines.length > 1 ? `${n % 2 ? "┅" : "━"} ${letter(n)} ` : "");
  drawHeading(pen, look,
    [[label, look.ink], ...now.map((value, n) => [key(n) + value, panelColor(n)])],
    [[label, look.ink], ...now.map((_, n) => [key(n), panelColor(n)])]);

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
