// Small helpers for pages and canvases. Strings become text nodes, so a user's label is never markup.

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

// In place: after a new node the browser must try the page's :has() rules again, which costs a fifth of a frame.
export function setText(node, text) {
  if (!node.firstChild) node.append("");
  if (node.firstChild.data !== text) node.firstChild.data = text;
}

export const bytesOf = (base64) => Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0)).buffer;

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// The largest of 1, 2, 5, 10, 20, ... that is no more than the value.
export function roundDown(value) {
  const decade = 10 ** Math.floor(Math.log10(value));
  return +(decade * ([5, 2, 1].find((m) => m * decade <= value * 1.000001) ?? 1)).toPrecision(1);
}

export const short = (value) => String(+value.toPrecision(3)).replace("-", "−");

// A cleared context that measures in CSS pixels, on a canvas with a pixel for each of the screen's.
// The style sheet decides its size, which Stage keeps in `canvas.box`.
export function freshContext(canvas, look) {
  const { width, height } = canvas.box;
  const [across, down] = [width, height].map((size) => Math.max(1, Math.round(size * look.ratio)));
  if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
  const pen = canvas.getContext("2d");
  pen.setTransform(look.ratio, 0, 0, look.ratio, 0, 0);
  pen.clearRect(0, 0, width, height);
  return Object.assign(pen, { width, height, font: `${12 * look.size}px ${look.font}`, lineCap: "round", lineJoin: "round" });
}

export function stroke(pen, color, width, trace, dashes = []) {
  Object.assign(pen, { strokeStyle: color, lineWidth: width });
  pen.setLineDash(dashes);
  pen.beginPath();
  trace();
  pen.stroke();
  pen.setLineDash([]);
}

export function segment(pen, x0, y0, x1, y1) {
  pen.moveTo(x0, y0);
  pen.lineTo(x1, y1);
}

// Text with a rim of the background's colour, so that it can be read over a crowd.
export function caption(pen, look, text, x, y, align = "left", color = look.ink) {
  Object.assign(pen, { textAlign: align, textBaseline: "middle", fillStyle: color });
  Object.assign(pen, { strokeStyle: look.paper, lineWidth: 4 * look.size });
  pen.strokeText(text, x, y);
  pen.fillText(text, x, y);
}
