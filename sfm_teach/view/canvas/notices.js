// What the viewer says over the floors: errors, the end of a scene, and a kernel that does not answer.
import { button } from "./bar.js";
import { element } from "./dom.js";

export class Notices {
  message = element("div", { className: "sfm-message", role: "alert", hidden: true });
  status = element("div", { className: "sfm-status", role: "status", hidden: true });

  constructor(player) {
    this.player = player;
  }

  show() {
    const { player } = this;
    const { error, notice, ending } = player.gone ? {} : player.frame ?? {};
    say(this.message, error ? `${error.text} Reset goes back to the first settings.` : notice, () =>
      error?.dt ? [button(`Restart with dt = ${error.dt} s`, "Keep the other settings", () => player.act("shorten", { dt: error.dt }))]
        : error ? [] : [button("Close", "Close this message", () => (this.message.hidden = true))]);
    if (player.waiting) say(this.status, "Waiting for the kernel. If no cell is running, run this one again.");
    else if (player.loop && player.repeating) say(this.status, ending && `${ending} Starting again…`);
    else {
      say(this.status, ending, () => [
        button("Again", "Play from the start", () => player.again()),
        button("Loop", "Play from the start, over and over (L)", () => Object.assign(player, { loop: true }).again()),
      ]);
    }
  }
}

function say(node, text = "", buttons = () => []) {
  if (node.said === text) return;
  Object.assign(node, { said: text, hidden: !text }).replaceChildren(text, ...buttons());
}
