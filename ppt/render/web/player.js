// The slider and its buttons, and the two things that they can run through. A programme has
// `last`, its greatest position, `rate`, in positions a second, how it `repeats`, if it does, and
// `show(position)`, which gives the layers to draw, the nodes and edges that are present, and a
// line of text.

function motionProgramme(figure, whole) {
  const { frames, turns, loops, diagonals, events } = figure.film;
  const last = frames.length - 1;
  const faint = figure.layers.find((layer) => layer.name === "diagonals");
  return {
    last,
    first: 0,
    rate: last / 4,
    repeats: loops ? "round" : "to and fro",
    show(frame) {
      frames[frame].forEach((value, k) => (figure.points[k] = value));
      figure.turns = turns[frame];
      if (faint) faint.ends = diagonals[frame];
      const told = events[frame].length ? `: ${events[frame].join(", ")}` : "";
      return { ...whole, text: `Frame ${frame + 1} of ${last + 1}${told}` };
    },
  };
}

// Position 0 is the base edge, and k is step k. One past the last step is the finished drawing.
function hennebergProgramme(figure, whole) {
  const { base, steps } = figure.henneberg;
  const name = (v) => shorten(figure.names[v]);
  const joined = ([v, ...others]) => others.filter((w) => w >= 0).map((w) => [v, w]);
  const key = ([u, v]) => Math.min(u, v) * figure.names.length + Math.max(u, v);

  function edgesAfter(count) {
    const edges = new Map([[key(base), base]]);
    for (const step of steps.slice(0, count)) {
      if (step[3] >= 0) edges.delete(key(step.slice(1)));
      for (const edge of joined(step)) edges.set(key(edge), edge);
    }
    return [...edges.values()];
  }

  function describe(count) {
    if (!count) return `Start with the edge ${base.map(name).join(" – ")}`;
    const [v, a, b, c] = steps[count - 1];
    const action = c < 0
      ? `type I: join ${name(v)} to ${name(a)} and ${name(b)}`
      : `type II: split ${name(a)} – ${name(b)} by ${name(v)}, and join it to ${name(c)}`;
    return `Step ${count} of ${steps.length}, ${action}`;
  }

  function show(count) {
    if (count > steps.length) {
      return { ...whole, text: `Built by a Henneberg sequence of ${steps.length} steps` };
    }
    const step = steps[count - 1];
    const nodes = [...base, ...steps.slice(0, count).map(([v]) => v)];
    const edges = edgesAfter(count);
    const removed = step?.[3] >= 0 ? [step.slice(1, 3)] : [];
    const layers = [
      { kind: "lines", ends: whole.edges, colour: "#e6e6e6", width: 1 },
      { kind: "lines", ends: edges, colour: figure.ink, width: 1 },
      { kind: "lines", ends: removed, colour: ACCENT, pixels: 1.5, dashes: [3, 3] },
      { kind: "lines", ends: step ? joined(step) : [base], colour: ACCENT, pixels: 3 },
      { kind: "dots", nodes, fill: figure.ink },
      { kind: "dots", nodes: step ? [step[0]] : base, fill: ACCENT, pixels: 6 },
    ];
    return { layers, nodes, edges, text: describe(count) };
  }

  const last = steps.length + 1;
  return { last, first: last, rate: Math.max(1.5, last / 30), show };
}

class Player {
  constructor(programme, onShow) {
    Object.assign(this, { programme, onShow, playing: null });
    byId("player").hidden = false;
    byId("slider").max = programme.last;
    byId("slider").addEventListener("input", (event) => this.seek(Number(event.target.value)));
    byId("back").addEventListener("click", () => this.step(-1));
    byId("forward").addEventListener("click", () => this.step(1));
    byId("play").addEventListener("click", () => this.toggle());
    this.show(programme.first);
  }

  show(position) {
    byId("slider").value = this.position = position;
    const shown = this.programme.show(position);
    byId("status").textContent = shown.text;
    this.onShow(shown);
  }

  seek(position) {
    this.pause();
    this.show(position);
  }

  step(change) {
    const count = this.programme.last + 1;
    this.seek((this.position + change + count) % count);
  }

  pause() {
    cancelAnimationFrame(this.playing);
    this.playing = null;
    byId("play").textContent = "Play";
  }

  // A motion repeats until it is paused. A sequence runs once.
  toggle() {
    if (this.playing) return this.pause();
    const { last, rate, repeats } = this.programme;
    const [began, from] = [performance.now(), this.position % last];
    const tick = () => {
      const run = Math.floor(from + (rate * (performance.now() - began)) / 1000);
      if (!repeats && run >= last) return this.seek(last);
      const position = repeats === "round" ? run % last : last - Math.abs((run % (2 * last)) - last);
      if (position !== this.position) this.show(position);
      this.playing = requestAnimationFrame(tick);
    };
    byId("play").textContent = "Pause";
    tick();
  }
}

function byId(id) {
  return document.getElementById(id);
}
