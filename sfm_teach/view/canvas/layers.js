// What lies under the crowd: a map, or Voronoi cells. Both are tints, so they suit a light page and a dark one.
import { bytesOf, element, short } from "./dom.js";

const [MORE, LESS] = [[150, 60, 170], [0, 158, 115]]; // above and below zero
const STRONGEST = 0.8;
const tint = (shade) => `rgba(${shade < 0 ? LESS : MORE}, ${STRONGEST * Math.abs(shade)})`;

function imageOf({ shades, columns }) {
  const values = new Int8Array(bytesOf(shades));
  const image = new ImageData(columns, values.length / columns);
  values.forEach((value, i) => value > -128 && image.data.set([...(value < 0 ? LESS : MORE), 2 * STRONGEST * Math.abs(value)], 4 * i));
  const canvas = element("canvas", { width: image.width, height: image.height });
  canvas.getContext("2d").putImageData(image, 0, 0);
  return canvas;
}

export function drawMap(pen, { x, y }, map) {
  const [x0, y0, x1, y1] = map.box;
  pen.imageSmoothingEnabled = false;
  pen.drawImage((map.image ??= imageOf(map)), x(x0), y(y1), x(x1) - x(x0), y(y0) - y(y1));
}

// A cell may stick out over a periodic seam. It is then cut off there, and drawn a period away as well.
export function drawCells(pen, { x, y, width, height }, { cells, origin, floor: { period } }, look) {
  const numbers = new Float32Array(bytesOf(cells.rings));
  const shifts = period.map((size) => (size ? [-size, 0, size] : [0]));
  const [left, top] = [period[0] ? x(0) : 0, period[1] ? y(period[1]) : 0];
  pen.save();
  pen.beginPath();
  pen.rect(left, top, (period[0] ? x(period[0]) : width) - left, (period[1] ? y(0) : height) - top);
  pen.clip();
  Object.assign(pen, { strokeStyle: look.faint, lineWidth: 0.7 * look.size });
  for (const right of shifts[0]) for (const up of shifts[1]) {
    for (let i = 0; i < numbers.length; ) {
      pen.fillStyle = tint(numbers[i + 1]);
      pen.beginPath();
      do {
        const end = i + 2 + 2 * numbers[i];
        for (let k = i + 2; k < end; k += 2) pen[k === i + 2 ? "moveTo" : "lineTo"](x(origin[0] + right + numbers[k]), y(origin[1] + up + numbers[k + 1]));
        i = end;
      } while (numbers[i + 1] < 0); // its holes
      pen.fill("evenodd");
      pen.stroke();
    }
  }
  pen.restore();
}

export function layerLegend([label, low, high]) {
  const stops = [...(low < 0 ? [tint(-1)] : []), tint(0), tint(1)];
  const bar = element("i", { className: "sfm-ramp", style: `background: linear-gradient(90deg, ${stops})` });
  return element("span", {}, `${label}: ${short(low)}`, bar, short(high));
}
