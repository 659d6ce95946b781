// Turns metres into pixels, with the same scale along both axes and y pointing up.
import { clamp } from "./dom.js";

export class Camera {
  zoom = 1;
  pan = [0, 0]; // m

  aim([x0, y0, x1, y1], width, height, margin) {
    this.scale = this.zoom * Math.max(1e-6, Math.min((width - 4) / (x1 - x0), (height - margin) / (y1 - y0)));
    this.centre = [(x0 + x1) / 2 + this.pan[0], (y0 + y1) / 2 + this.pan[1]];
    this.middle = [width / 2, (height - margin) / 2];
    Object.assign(this, { width, height });
  }

  x = (metres) => this.middle[0] + (metres - this.centre[0]) * this.scale;
  y = (metres) => this.middle[1] - (metres - this.centre[1]) * this.scale;

  place(x, y) {
    return [this.centre[0] + (x - this.middle[0]) / this.scale, this.centre[1] - (y - this.middle[1]) / this.scale];
  }

  shift(right, down) {
    this.pan = [this.pan[0] - right / this.scale, this.pan[1] + down / this.scale];
  }

  // The place under the pixel (x, y) stays under it.
  magnify(factor, x = this.middle[0], y = this.middle[1]) {
    factor = clamp(this.zoom * factor, 0.1, 200) / this.zoom;
    this.shift((this.middle[0] - x) * (1 - 1 / factor), (this.middle[1] - y) * (1 - 1 / factor));
    this.zoom *= factor;
    this.scale *= factor;
  }

  fit() {
    Object.assign(this, { zoom: 1, pan: [0, 0] });
  }
}
