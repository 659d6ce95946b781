// The entry point in a notebook. Requests go to the kernel, where _director.py answers them.
import { Player } from "./player.js";
import { Stage } from "./stage.js";

// Shift + Enter scrolls to the next cell before this one's output is there. Bring the viewer back into sight,
// and hold it there while the notebook settles, unless the user moves on.
function reveal(viewer) {
  const active = viewer.closest(".jp-Notebook")?.querySelector(".jp-Cell.jp-mod-active");
  const [ours, theirs] = [viewer.closest(".jp-Cell"), active].map((cell) => Number(cell?.dataset.windowedListIndex));
  if (theirs !== ours && theirs !== ours + 1) return;
  const timer = setInterval(() => viewer.scrollIntoView({ block: "nearest" }), 50);
  const done = AbortSignal.timeout(1500);
  done.onabort = () => clearInterval(timer);
  for (const name of ["wheel", "keydown", "pointerdown"]) addEventListener(name, done.onabort, { capture: true, passive: true, signal: done });
}

export default () => {
  let player;
  return {
    initialize({ model }) {
      player = new Player(model.get("options"), (request) => model.send(request));
      model.on("msg:custom", (reply, buffers) => player.receive(reply, buffers));
    },
    render({ model, el }) {
      el.classList.add("sfm-host");
      const stage = new Stage(player, el);
      stage.isGone = () => stage.outer.matches(".jupyter-widgets-disconnected") || model.widget_manager?.kernel === null;
      stage.onFirstPicture = () => (player.options.turned ? stage.focus() : reveal(stage.outer));
      return () => stage.remove();
    },
  };
};
