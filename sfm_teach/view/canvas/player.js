// Asks for frames and keeps the latest. All views of one viewer share one Player, so only one drives.
import { clamp } from "./dom.js";

const COLUMNS = ["x", "y", "vx", "vy", "radius", "group", "force", "label"];
const FRAME = 17; // ms: one refresh of a 60 Hz screen
const INTERVAL = 2000; // ms for which an ending is shown before a loop starts again

export class Player {
  constructor(options, send) {
    const { speed, color, trails, selected, loop } = options;
    Object.assign(this, { options, send, speed, color, trails, selected, loop, held: null, tool: "move" });
    this.client = Math.random().toString(36).slice(2);
    this.views = new Set();
    this.playing = false;
    this.halted = false; // by an error, and the user has pressed nothing since
    this.gone = false; // the kernel has been restarted or shut down
    this.repeating = 0; // the timer that will start the next loop
    this.frame = null;
    this.known = new Map(); // floors and maps by version, so that each is sent once
    this.queue = []; // frames that have come, and wait for their turn on the screen
    this.pending = new Map(); // when each unanswered request was sent
    this.delays = [0]; // recent round trips, without the kernel's share
    this.recent = []; // [real time, simulated time] of recent frames
    this.serial = this.playedAt = this.askedAt = this.shownAt = this.cost = this.scheduled = 0;
  }

  // Something that the picture depends on has changed.
  update(changes = {}) {
    Object.assign(this, changes, { stale: true });
    this.show();
    this.wake();
  }

  play(playing = !this.playing) {
    if (playing === this.playing || this.gone) return;
    this.dontRepeat();
    Object.assign(this, { playing, halted: false, recent: [], askedAt: performance.now(), playedAt: this.serial });
    this.ask({ action: playing ? "play" : "pause" });
    this.show();
  }

  again() {
    this.dontRepeat();
    Object.assign(this, { playing: true, queue: [], askedAt: performance.now(), playedAt: this.serial });
    this.act("again");
    this.wake();
  }

  dontRepeat() {
    clearTimeout(this.repeating);
    this.repeating = 0;
  }

  act(action, details = {}) {
    this.dontRepeat();
    if (["step", "back", "reset"].includes(action)) this.playing = false;
    this.halted = false;
    this.ask({ action, ...details });
    this.show();
  }

  seek(time) {
    this.dontRepeat();
    this.update({ playing: false, halted: false, sought: time }); // sent when there is room, so a drag cannot flood the link
  }

  ask(request) {
    if (this.gone) return;
    const { client, speed, selected, held } = this;
    const have = this.frame?.panels.flatMap(({ version, map }) => (map ? [version, map.version] : [version])) ?? [];
    this.pending.set(++this.serial, performance.now());
    this.stale = false;
    this.send({ ...request, client, serial: this.serial, speed, selected, held, have, forces: this.color === "force" });
  }

  // JupyterLab spends more on a request, by going busy and idle, than we do on a frame. So one request
  // fetches three frames; or one when the kernel is short of time, since drawing takes some of it.
  get batch() {
    return this.options.offline || this.cost > 85 ? 1 : 3;
  }

  // Enough requests in flight to hide the link's delay, and no more: each one is lag when steps are slow.
  get room() {
    const share = Math.min(...this.delays) / Math.max(this.cost, this.batch * FRAME);
    return this.pending.size < (this.playing ? clamp(Math.ceil(0.95 + share), 1, 4) : 1);
  }

  wake() {
    this.scheduled ||= requestAnimationFrame(() => {
      this.scheduled = 0;
      const now = performance.now();
      if (this.queue.length && now - this.shownAt > FRAME * 0.6) {
        this.queue.splice(0, this.queue.length - this.batch); // rather skip a frame than fall behind
        this.present(this.queue.shift());
        for (const view of this.views) view.paint(); // in this animation frame, not the next
      }
      if (this.queue.length) this.wake();
      if (!this.room || ![...this.views].some((view) => view.visible)) return; // a reply or a view will wake us
      if (this.sought !== undefined) {
        this.ask({ action: "seek", time: this.sought });
        this.sought = undefined;
      } else if (this.playing) {
        if (this.stale || now - this.askedAt > (this.batch - 0.3) * FRAME) {
          const advance = (Math.min(now - this.askedAt, 300) / 1000) * this.speed;
          this.ask({ advance, frames: this.stale ? 1 : this.batch });
          this.askedAt = now;
        }
        this.wake();
      } else if (this.stale) this.ask({});
    });
  }

  receive(reply, buffers) {
    if (reply.client !== this.client) return reply.changed && this.update(); // meant for another browser tab
    if (!reply.more && this.pending.has(reply.serial)) {
      const now = performance.now();
      this.cost = reply.cost;
      this.delays = [...this.delays.slice(-15), now - this.pending.get(reply.serial) - reply.cost];
      for (const serial of this.pending.keys()) if (serial <= reply.serial) this.pending.delete(serial);
    }
    if (!reply.ending || !this.loop) this.dontRepeat();
    else if (this.playing && reply.serial > this.playedAt) this.repeating ||= setTimeout(() => (this.loop ? this.again() : this.dontRepeat()), INTERVAL);
    if (reply.stop && reply.serial > this.playedAt) {
      this.halted ||= this.playing && Boolean(reply.error);
      this.playing = false;
    }
    // A slider clears the error. Go on, or a drag through a bad value would stop the run without a word.
    if (this.halted && reply.changed && !reply.stop) this.play(true);
    if (reply.code) this.code = reply.code;
    const panels = reply.panels?.map((panel, n) => this.unpack(panel, buffers.slice(4 * n, 4 * n + 4)));
    const frame = { ...reply, panels: panels ?? this.frame?.panels ?? [] };
    this.queue = reply.batched && this.playing ? [...this.queue, frame] : [];
    if (!this.queue.length) this.present(frame);
    this.wake();
  }

  present(frame) {
    const now = (this.shownAt = performance.now());
    if (frame.restarts !== this.frame?.restarts) this.recent = [];
    this.recent = [...this.recent.filter(([then]) => now - then < 1500), [now, frame.time]];
    this.frame = frame;
    this.show();
  }

  unpack(panel, buffers) {
    const bytes = buffers.map((b) => b.buffer.slice(b.byteOffset, b.byteOffset + b.byteLength));
    const numbers = new Float32Array(bytes[1]);
    const people = Object.fromEntries(COLUMNS.map((name, c) => [name, (i) => numbers[COLUMNS.length * i + c]]));
    panel.origin.forEach((from, c) => (people[COLUMNS[c]] = (i) => from + numbers[COLUMNS.length * i + c]));
    const floor = this.recall(panel.version, panel.floor);
    const map = panel.map && this.recall(panel.map.version, panel.map.shades && panel.map);
    const [ids, traces] = [new Float64Array(bytes[0]), new Float64Array(bytes[3])];
    const lines = Float64Array.from(new Float32Array(bytes[2]), (value, i) => value + (i % 5 < 4 ? panel.origin[(i % 5) % 2] : 0));
    return { ...panel, floor, map, people, ids, lines, traces };
  }

  recall(version, sent) {
    const thing = sent ?? this.known.get(version);
    this.known.delete(version);
    this.known.set(version, thing);
    if (this.known.size > 40) this.known.delete(this.known.keys().next().value);
    return thing;
  }

  // Simulated seconds per real second, lately.
  get pace() {
    const [first, last] = [this.recent[0], this.recent.at(-1)];
    return this.playing && last?.[0] - first?.[0] > 500 ? (1000 * (last[1] - first[1])) / (last[0] - first[0]) : null;
  }

  // The end of the scale of speeds, which all panels share.
  get topSpeed() {
    return Math.max(0.5, Math.ceil(2 * Math.max(...this.frame.panels.map(({ floor }) => floor.topSpeed))) / 2);
  }

  get waiting() {
    return !this.gone && performance.now() - (this.pending.values().next().value ?? Infinity) > 2000;
  }

  show() {
    for (const view of this.views) view.redraw();
  }

  detach(view) {
    this.views.delete(view);
    if (!this.views.size) {
      this.playing = false;
      this.act("leave");
    }
  }
}
