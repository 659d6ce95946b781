// What the pointer does on a floor: select, drag, pan, zoom, and draw or erase walls.
import { caption, segment, short, stroke } from "./dom.js";
import { exitAt } from "./plan.js";

const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function listen(view, player) {
  const { canvas, camera, index } = view;
  const pixel = (event) => {
    const box = canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  };
  // A plan is drawn on a grid of 0.1 m, so that walls meet and its code has round numbers.
  const rounded = (place) => place.map((metres) => +metres.toFixed(view.panel.floor.plan ? 1 : 2));
  const edit = (tool, ...details) => player.act("edit", { panel: index, tool, with: details });

  function personAt(place, slack = 6) {
    const { ids, people } = view.panel;
    const gap = (row) => apart(place, [people.x(row), people.y(row)]) - people.radius(row);
    const nearest = [...ids.keys()].reduce((best, row) => (gap(row) < gap(best) ? row : best), 0);
    return ids.length && gap(nearest) < slack / camera.scale ? nearest : null;
  }

  function markAt(place) {
    for (const [label, points] of view.panel.floor.marks ?? []) {
      const n = points.findIndex((point) => apart(point, place) < 12 / camera.scale);
      if (n >= 0) return [label, n];
    }
  }

  // A gesture has move(place, pixels moved), end(place, whether it was a drag) and draw(pen, place, look).
  function begin(start, finger) {
    const tool = view.panel.floor.live ? player.tool : "move";
    const dashed = (pen, look, trace) => stroke(pen, look.ink, 2 * look.size, trace, [4, 4]);
    const radius = (place) => Math.max(0.3, +apart(start, place).toFixed(2));
    if (tool === "erase") return { end: (place) => edit("erase", place, 12 / camera.scale) };
    if (tool === "wall" || (view.panel.floor.plan && !["move", "pillar"].includes(tool))) {
      const from = rounded(start);
      // A wall that is nearly level or upright is meant to be.
      const straight = (to) => to.map((at, axis) => (Math.abs(at - from[axis]) < 0.08 * apart(from, to) ? from[axis] : at));
      const end = (place) => (tool === "wall" ? straight(rounded(place)) : rounded(place));
      return {
        draw(pen, place, look) {
          const to = end(place);
          const [x0, y0, x1, y1] = [from, to].flatMap(([a, b]) => [camera.x(a), camera.y(b)]);
          dashed(pen, look, () => (tool === "wall" ? segment(pen, x0, y0, x1, y1) : pen.rect(x0, y0, x1 - x0, y1 - y0)));
          const sizes = tool === "wall" ? [apart(from, to)] : [0, 1].map((axis) => Math.abs(to[axis] - from[axis]));
          caption(pen, look, `${sizes.map(short).join(" × ")} m`, (x0 + x1) / 2, Math.min(y0, y1) - 10 * look.size, "center");
        },
        end: (place, dragged) => dragged && apart(from, end(place)) > 0 && edit(tool, from, end(place)),
      };
    }
    if (tool === "pillar") {
      return {
        draw: (pen, to, look) => dashed(pen, look, () => pen.arc(camera.x(start[0]), camera.y(start[1]), radius(to) * camera.scale, 0, 7)),
        end: (place, dragged) => edit("pillar", rounded(start), dragged ? radius(place) : 0.5),
      };
    }
    const [mark, row] = [markAt(start), personAt(start, finger ? 16 : 6)];
    if (mark) {
      return {
        draw: (pen, to, look) => dashed(pen, look, () => pen.rect(camera.x(to[0]) - 8, camera.y(to[1]) - 8, 16, 16)),
        end: (place, dragged) => dragged && edit("mark", ...mark, rounded(place)),
      };
    }
    const exit = exitAt(view.panel.floor, start, 6 / camera.scale);
    if (exit >= 0) return { end: (_, dragged) => dragged || edit("toggle", exit) };
    if (row === null) {
      return { pans: true, move: (_, by) => camera.shift(...by), end: (_, dragged) => dragged || player.update({ selected: null }) };
    }
    const selected = { panel: index, id: view.panel.ids[row] };
    const grip = [view.panel.people.x(row) - start[0], view.panel.people.y(row) - start[1]];
    player.update({ selected });
    return {
      move: (place) => player.update({ held: { ...selected, at: [place[0] + grip[0], place[1] + grip[1]] } }),
      end() {
        if (player.held && player.stale) player.ask({}); // the last move must not be lost
        player.update({ held: null });
      },
    };
  }

  canvas.onpointerdown = (event) => {
    if (event.button || !view.panel) return;
    canvas.setPointerCapture(event.pointerId);
    canvas.focus({ preventScroll: true });
    const [from, place] = [pixel(event), camera.place(...pixel(event))];
    view.gesture = { ...begin(place, event.pointerType === "touch"), from, last: from, place, dragged: false };
  };
  canvas.onpointermove = (event) => {
    if (!view.panel) return;
    const [gesture, at] = [view.gesture, pixel(event)];
    const place = camera.place(...at);
    if (!gesture) {
      const grabbable = () => markAt(place) || exitAt(view.panel.floor, place, 6 / camera.scale) >= 0 || personAt(place) !== null;
      canvas.style.cursor = player.tool !== "move" ? "crosshair" : grabbable() ? "pointer" : "grab";
    } else if ((gesture.dragged ||= apart(at, gesture.from) > 3)) {
      gesture.move?.(place, [at[0] - gesture.last[0], at[1] - gesture.last[1]]);
      Object.assign(gesture, { last: at, place });
      player.show();
    }
  };
  canvas.onpointerup = canvas.onpointercancel = () => {
    view.gesture?.end(view.gesture.place, view.gesture.dragged);
    view.gesture = null;
    player.show();
  };
  // A finger on the bare floor may scroll the page. On a person, or with a tool, it must not.
  canvas.addEventListener("touchstart", (event) => view.gesture && !view.gesture.pans && event.preventDefault(), { passive: false });
  canvas.onmousedown = (event) => event.stopPropagation(); // or the notebook takes the focus, and the keys
  canvas.ondblclick = () => {
    camera.fit();
    player.show();
  };
  canvas.addEventListener("wheel", (event) => {
    if (!view.panel || !(event.ctrlKey || event.metaKey || document.fullscreenElement)) return; // let the page scroll
    event.preventDefault();
    camera.magnify(Math.exp(-Math.sign(event.deltaY) * Math.min(Math.abs(event.deltaY) / 100, 0.25)), ...pixel(event));
    player.show();
  }, { passive: false });
}
