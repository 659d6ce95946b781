// Colours for people, and the legend that explains them. PALETTE comes from _style.py.
import { clamp, element, short } from "./dom.js";

const GREY = "#9a9a9a";
const SHADES = 24;
// From blue through rose to amber: lightness rises all the way, and neither end is lost on white or black.
const RAMP = [[52, 72, 190], [150, 60, 170], [220, 85, 110], [245, 140, 50], [240, 200, 40]];
const ramp = Array.from({ length: SHADES }, (_, shade) => {
  const place = (shade / (SHADES - 1)) * (RAMP.length - 1);
  const below = Math.min(Math.floor(place), RAMP.length - 2);
  return `rgb(${RAMP[below].map((c, i) => Math.round(c + (place - below) * (RAMP[below + 1][i] - c)))})`;
});
export const shade = (fraction) => ramp[clamp(Math.floor(fraction * SHADES) || 0, 0, SHADES - 1)];

export function nthColor(n, look) {
  const index = Math.abs(Math.round(n) || 0) % PALETTE.length;
  return PALETTE[look.dark && index % 4 === 0 ? 4 - index : index]; // the two blues swap on a dark page
}

// How to colour person number i of a panel, and a legend for it.
export function coloring(mode, panel, topSpeed, look) {
  const { people, floor } = panel;
  if (mode === "speed") {
    const color = (i) => shade(Math.hypot(people.vx(i), people.vy(i)) / topSpeed);
    return { color, scale: ["speed", "0", `${short(topSpeed)} m/s`] };
  }
  if (mode === "force" && panel.hasForces) {
    const color = (i) => shade((Math.log10(people.force(i)) + 1) / 3);
    return { color, scale: ["forces besides driving, log scale", "0.1", `100 ${floor.unit}`] };
  }
  if (mode === "force") return { color: () => GREY, keys: [[GREY, "no forces in this recording"]] };
  if (panel.labelled) {
    const vivid = (label) => [0, 1, 2, 3, 4, 5, 7][label % 7]; // not the palette's grey
    return { color: (i) => (people.label(i) < 0 ? GREY : nthColor(vivid(people.label(i)), look)), keys: [] };
  }
  const keys = floor.groups.map((name, group) => [nthColor(group, look), name]);
  return { color: (i) => nthColor(people.group(i), look), keys };
}

export function swatch(color, text) {
  return element("span", {}, element("i", { className: "sfm-swatch", style: `background: ${color}` }), text);
}

export function legend({ keys, scale }) {
  if (keys) return keys.map(([color, text]) => swatch(color, text));
  const bar = element("i", { className: "sfm-ramp", style: `background: linear-gradient(90deg, ${ramp})` });
  return [element("span", {}, `${scale[0]}: ${scale[1]}`, bar, scale[2])];
}
