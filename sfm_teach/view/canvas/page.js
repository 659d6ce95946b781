// The entry point in a saved page. There is no kernel, so the frames stored in the page answer the requests.
import { bytesOf, clamp } from "./dom.js";
import { Player } from "./player.js";
import { Stage } from "./stage.js";

const film = JSON.parse(document.getElementById("film").textContent);
const decode = (text) => new DataView(bytesOf(text));
const traces = film.traces.map(decode);
const times = film.frames.map((frame) => frame.time);
const span = [times[0], times.at(-1)];
let clock = span[0];

function answer({ action, advance = 0, time, client, serial }) {
  const index = () => times.findLastIndex((t) => t <= clock + 1e-9);
  if (action === "reset" || action === "again" || (action === "play" && clock >= span[1])) clock = span[0];
  if (action === "seek") clock = time;
  if (action === "step") clock = times[index() + 1] ?? clock;
  if (action === "back") clock = times[index() - 1] ?? clock;
  clock = clamp(clock + advance, ...span);
  const frame = film.frames[index()];
  const panels = frame.panels.map((panel, n) => ({ ...panel, floor: film.floors[n], version: n }));
  const buffers = frame.arrays.flatMap((arrays, n) => [...arrays.map(decode), traces[n]]);
  const stop = clock >= span[1];
  const ending = stop && span[0] < span[1] ? "The recording ends here." : "";
  player.receive({ client, serial, panels, span, time: frame.time, stop, ending, marks: [], cost: 0 }, buffers);
}

const player = new Player({ ...film.options, offline: true }, (request) => queueMicrotask(() => answer(request)));
new Stage(player, document.querySelector(".sfm-viewer"));
