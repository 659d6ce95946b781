// What the live plots share: axes with round numbers, and a line of words above them.
import { caption, roundDown, segment, short, stroke } from "./dom.js";

export const panelColor = (n) => ["#009E73", "#CC79A7", "#D55E00", "#3A9AD0"][n % 4]; // as .sfm-badge-n
export const letter = (n) => String.fromCharCode(65 + n);

function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, n) => (first + n) * step);
}

// Round ends for an axis that shows zero and all these values.
export function reach(values) {
  let [low, high] = [0, 0];
  for (const value of values) if (Number.isFinite(value)) [low, high] = [Math.min(low, value), Math.max(high, value)];
  if (high - low < 1e-9) high = 1;
  const step = roundDown((high - low) / 1.5) / 2;
  return [Math.floor(low / step + 1e-3) * step, Math.ceil(high / step) * step];
}

// Draws the grid, and gives the functions from values to pixels. `across` names x; without it, x is the time.
export function drawAxes(pen, look, [start, end], [low, high], across) {
  const { width, height } = pen;
  const [left, right, top] = [40 * look.size, width - 14 * look.size, 25 * look.size];
  const bottom = height - (across ? 32 : 17) * look.size;
  const x = (value) => left + ((value - start) / (end - start)) * (right - left);
  const y = (value) => bottom - ((value - low) / (high - low)) * (bottom - top);
  for (const value of multiples(roundDown((high - low) / Math.max(1, (bottom - top) / (55 * look.size))), low, high)) {
    stroke(pen, value ? look.grid : look.faint, 1, () => segment(pen, left, y(value), right, y(value)));
    caption(pen, look, short(value), left - 5, y(value), "right", look.faint);
  }
  for (const value of multiples(roundDown((end - start) / Math.max(1, (right - left) / (130 * look.size))), start, end)) {
    caption(pen, look, `${+value.toPrecision(7)}${across === undefined ? " s" : ""}`, x(value), bottom + 10 * look.size, "center", look.faint);
  }
  if (across) caption(pen, look, across, (left + right) / 2, bottom + 24 * look.size, "center");
  return { x, y, left, right, top, bottom };
}

// The first of these rows of [text, colour] that fits the width, or else the last.
export function drawHeading(pen, look, ...rows) {
  const gap = 12 * look.size;
  const needs = (row) => row.reduce((sum, [text]) => sum + pen.measureText(text).width + gap, -gap);
  let at = 2;
  for (const [text, color] of rows.find((row) => needs(row) < pen.width - 4) ?? rows.at(-1)) {
    caption(pen, look, text, at, 9 * look.size, "left", color);
    at += pen.measureText(text).width + gap;
  }
}
