// The buttons, the timeline and the keys.
import { element, setText, short } from "./dom.js";

const ICONS = {
  Play: "M7 4v16l13-8z",
  Pause: "M6 4h4v16H6zM14 4h4v16h-4z",
  Step: "M5 5v14l10-7zM16 5h3v14h-3z",
  Reset: "M12 5V1L6 6l6 5V7a6 6 0 1 1-6 6H4a8 8 0 1 0 8-8z",
  "Full screen": "M4 4h6v2H6v4H4zM14 4h6v6h-2V6h-4zM4 14h2v4h4v2H4zM18 14h2v6h-6v-2h4z",
};

const TOOLS = [["move", "moves people"], ["wall", "draws a wall"], ["pillar", "adds a pillar"], ["erase", "erases walls"]];
const PLAN_TOOLS = [
  ["move", "moves people, shuts exits"],
  ...TOOLS.slice(1, 3),
  ["block", "draws a block"],
  ["floor", "adds floor, or a door"],
  ["exit", "draws an exit"],
  ["start", "draws a start area"],
  ["erase", "erases"],
];

export const HELP = [
  ["Space", "play or pause"],
  [". and ,", "step forwards and back"],
  ["R", "reset"],
  ["F", "full screen"],
  ["L", "loop: start again at the end"],
  ["U", "undo a change to a plan"],
  ["1 to 9", "presets"],
  ["Page Down, Page Up", "the next or previous demonstration"],
  ["+ − 0", "zoom in, zoom out, fit (or Ctrl + wheel, double click)"],
  ["N", "select the next person (or click one); Esc lets go"],
  ["Arrows", "move the selected person, or pan (or drag)"],
];

function icon(name) {
  const [svg, path] = ["svg", "path"].map((tag) => document.createElementNS("http://www.w3.org/2000/svg", tag));
  svg.setAttribute("viewBox", "0 0 24 24");
  path.setAttribute("d", ICONS[name]);
  svg.append(path);
  return svg;
}

export function button(name, tip, onclick, face = name) {
  return element("button", { type: "button", ariaLabel: name, title: tip, onclick }, face);
}

function menu(name, choices, chosen, onchoose, face = name) {
  const options = choices.map(([value, text]) => element("option", { value, selected: value === chosen }, text));
  const select = element("select", { ariaLabel: name, onchange: () => onchoose(choices[select.selectedIndex][0]) }, ...options);
  return element("label", {}, face, select);
}

export class Bar {
  constructor(player, stage) {
    this.player = player;
    const { options } = player;
    const including = (values, value) => [...new Set([...values, value])].sort((a, b) => a - b);
    const speeds = including([0.1, 0.25, 0.5, 1, 2, 5, 10, 20], player.speed).map((s) => [s, `${s}×`]);
    const trails = including([0, 1, 3, 10, 30], player.trails).map((s) => [s, s ? `${s} s` : "none"]);
    const tools = menu("Mouse", options.building ? PLAN_TOOLS : TOOLS, player.tool, (tool) => player.update({ tool }));
    this.undo = button("Undo", "Take back the last change to the plan (U)", () => player.act("undo"));
    const same = (names) => names.map((name) => [name, name]);

    this.play = button("Play", "Play or pause (Space)", () => player.play(), icon("Play"));
    this.play.className = "sfm-play";
    this.timeline = element("input", { type: "range", min: 0, max: 1000, value: 0, ariaLabel: "Timeline" });
    this.timeline.oninput = () => {
      const [start, end] = player.frame?.span ?? [0, 0];
      player.seek(start + ((end - start) * this.timeline.value) / 1000);
    };
    this.clock = element("span", { className: "sfm-clock" });
    this.pace = element("span", { className: "sfm-note sfm-pace", title: "Simulated seconds per real second" });
    this.presets = (options.presets ?? []).map((name, n) =>
      button(name, `Restart with these settings (${n + 1})`, () => player.act("preset", { name })));
    const turn = (name, key, by, face) => button(`${name} demonstration`, `${name} demonstration (${key})`, () => player.ask({ turn: by }), face);
    this.turns = options.tour ? [turn("Previous", "Page Up", -1, "‹"), turn("Next", "Page Down", 1, "›")] : [];
    const tour = options.tour ? [element("span", { className: "sfm-tour" }, this.turns[0], `${options.tour[0] + 1}/${options.tour[1]}`, this.turns[1])] : [];
    this.heading = element("div", { className: "sfm-bar sfm-heading", hidden: !options.title && !this.presets.length && !options.building },
      ...tour, element("b", { className: "sfm-title" }, options.title), element("span", { className: "sfm-group" }, ...this.presets),
      ...(options.building ? [element("span", { className: "sfm-group" }, tools, this.undo)] : []));

    this.loop = button("Loop", "Start again at the end (L)", () => player.update({ loop: !player.loop }));
    this.settings = button("All settings", "A slider for every setting", () => stage.toggleSettings());
    this.stage = stage;
    const more = element("div", { className: "sfm-bar sfm-more", hidden: true },
      menu("Colour", same(["group", "speed", "force"]), player.color, (color) => player.update({ color })),
      menu("Trails", trails, player.trails, (trails) => player.update({ trails })),
      ...(options.live && !options.building ? [tools] : []),
      button("Zoom out", "Zoom out (−)", () => stage.zoom(1 / 1.5), "−"),
      button("Zoom in", "Zoom in (+)", () => stage.zoom(1.5), "+"),
      button("Fit", "Show everything (0)", () => stage.zoom(null)),
      this.loop,
      ...(options.live && options.plots.some(({ kind }) => kind === "diagram") ? [button("Clear dots", "Empty the diagram", () => player.act("clear"))] : []),
      ...(options.live ? [this.settings, button("Code", "Python that recreates these settings", () => player.act("code"))] : []),
      button("Keys", "List the keys (?)", () => stage.toggleHelp()));
    const fold = button("More", "Colours, walls, zoom, all settings, code and keys", () => {
      more.hidden = !more.hidden;
      fold.ariaExpanded = String(!more.hidden);
      stage.measure();
    });
    fold.ariaExpanded = "false";
    const transport = element("div", { className: "sfm-bar sfm-transport" },
      this.play,
      button("Step", "Step (.)", () => player.act("step"), icon("Step")),
      button("Reset", "Reset (R)", () => player.act("reset"), icon("Reset")),
      element("span", { className: "sfm-timeline" }, this.timeline, element("span", { className: "sfm-times" }, this.clock, this.pace)),
      menu("Speed", speeds, player.speed, (speed) => player.update({ speed, recent: [] }), ""),
      fold,
      button("Full screen", "Full screen (F)", () => stage.fullScreen(), icon("Full screen")));
    const gone = element("div", { className: "sfm-gone", role: "status" },
      "The kernel has restarted or stopped. Run the cells above, then run this cell to play.");
    this.node = element("div", { className: "sfm-bars" }, transport, more, gone);
  }

  show() {
    const { player } = this;
    const name = player.playing ? "Pause" : "Play";
    if (this.play.ariaLabel !== name) Object.assign(this.play, { ariaLabel: name }).replaceChildren(icon(name));
    const behind = player.pace !== null && player.pace < 0.85 * player.speed;
    setText(this.pace, behind ? `only ${short(+player.pace.toPrecision(2))}×` : "");
    for (const [toggle, on] of [[this.loop, player.loop], [this.settings, this.stage.allSettings]]) {
      if (toggle.ariaPressed !== String(Boolean(on))) toggle.ariaPressed = String(Boolean(on));
    }
    if (!player.frame) return;
    const { time, span } = player.frame;
    setText(this.clock, `t = ${time.toFixed(2)} s`);
    if (player.playing || (player.sought === undefined && !player.pending.size)) {
      this.timeline.value = span[1] > span[0] ? (1000 * (time - span[0])) / (span[1] - span[0]) : 0;
    }
  }
}

// What a key does, if it is one of ours.
export function command(event, player, stage) {
  const { key, target } = event;
  const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[key];
  if (arrow) return target.matches("canvas") ? () => stage.nudge(target, ...arrow) : null;
  if (key === " " && target.matches("button, [type=checkbox]")) return () => target.click();
  if (key === "Enter" && target.matches("button")) return () => target.click();
  if (/^[1-9]$/.test(key)) return () => stage.bar.presets[key - 1]?.click();
  return {
    " ": () => player.play(),
    ".": () => player.act("step"),
    ",": () => player.act("back"),
    r: () => player.act("reset"),
    f: () => stage.fullScreen(),
    u: () => stage.bar.undo.click(),
    l: () => stage.bar.loop.click(),
    pageup: stage.bar.turns[0]?.onclick,
    pagedown: stage.bar.turns[1]?.onclick,
    n: () => stage.selectNext(target),
    escape: () => player.update({ selected: null }),
    "+": () => stage.zoom(1.5),
    "=": () => stage.zoom(1.5),
    "-": () => stage.zoom(1 / 1.5),
    0: () => stage.zoom(null),
    "?": () => stage.toggleHelp(),
  }[key.toLowerCase()];
}
