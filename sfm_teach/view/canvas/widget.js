// The entry point in a notebook. Requests go to the kernel, where _director.py answers them.
import { Player } from "./player.js";
import { Stage } from "./stage.js";

export default () => {
  let player;
  return {
    initialize({ model }) {
      player = new Player(model.get("options"), (request) => model.send(request));
      model.on("msg:custom", (reply, buffers) => player.receive(reply, buffers));
    },
    render({ el }) {
      const stage = new Stage(player, el);
      return () => stage.remove();
    },
  };
};
