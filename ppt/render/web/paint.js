// Draws layers on a canvas, with one method for each kind. Marks grow with the zoom only until
// they are comfortable, so zooming in parts them, and makes room for labels.

const ACCENT = "#cc3311";
const BATCH = 64; // Shapes to a path. One path of thousands is far slower to rasterise.
const [LEAST_FONT, SMALL_FONT, FULL_FONT] = [8, 12, 16]; // Pixels.

class Painter {
  constructor(canvas, figure, view) {
    Object.assign(this, { canvas, figure, view, context: canvas.getContext("2d") });
    // Of each node, the place of its big angle in that layer.
    this.bigAngles = figure.layers.find((layer) => layer.kind === "angles");
    this.angleOf = new Map(this.bigAngles?.nodes.map((node, k) => [node, k]));
  }

  paint(layers) {
    const { canvas, context, view, figure } = this;
    canvas.width = view.width * devicePixelRatio;
    canvas.height = view.height * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineCap = context.lineJoin = "round";
    // Pixels to a point of the figure's marks.
    this.zoom = Math.min(view.scale, 2 / figure.pen, FULL_FONT / figure.lettering.size);
    // Lines of at most a pixel take the rasteriser's fast path, which large figures need.
    const widest = figure.names.length > 3000 ? 1 / devicePixelRatio : 2;
    this.pen = clamp(figure.pen * this.zoom, 0.05, widest);
    this.mark = Math.max(figure.pen * this.zoom, 0.3);
    for (const layer of layers) {
      context.save();
      if (layer.colour) context.strokeStyle = layer.colour;
      if (layer.fill) context.fillStyle = layer.fill;
      context.lineWidth = layer.pixels ?? this.pen * layer.width;
      context.setLineDash(layer.dashes?.map((pens) => pens * this.pen) ?? []);
      this[layer.kind](layer);
      context.restore();
    }
  }

  at(p) {
    return this.view.toScreen(this.figure.points[2 * p], this.figure.points[2 * p + 1]);
  }

  angleRadius(k) {
    return Math.min(this.bigAngles.radius[k] * this.view.scale, 7 * this.mark);
  }

  trace(places) {
    const corners = this.view.clip(places);
    corners.forEach(([x, y], k) => (k ? this.context.lineTo(x, y) : this.context.moveTo(x, y)));
  }

  // A pin's support and an arrow's head are marks, and so stop growing about their first corner.
  areas({ name, rings, fills, colour }) {
    const share = ["pins", "arrowheads"].includes(name) ? this.zoom / this.view.scale : 1;
    rings.forEach((ring, k) => {
      const corners = ring.map((p) => this.at(p));
      const anchor = corners[name === "arrowheads" ? 2 : 0];
      this.context.beginPath();
      this.trace(share < 1 ? corners.map((corner) => between(anchor, corner, share)) : corners);
      this.context.closePath();
      this.context.fillStyle = fills[k];
      this.context.fill();
      if (colour) this.context.stroke();
    });
  }

  lines({ ends, width, weights }) {
    const [{ context }, batch] = [this, weights ? 1 : BATCH];
    for (let first = 0; first < ends.length; first += batch) {
      if (weights) context.lineWidth = this.pen * width * weights[first];
      context.beginPath();
      for (const line of ends.slice(first, first + batch)) {
        if (line.length === 2) {
          this.trace(line.map((p) => this.at(p)));
        } else {
          context.moveTo(...this.at(line[0]));
          context.quadraticCurveTo(...this.at(line[2]), ...this.at(line[1]));
        }
      }
      context.stroke();
    }
  }

  trails({ stops }) {
    for (const trail of stops) {
      this.context.beginPath();
      trail.forEach((p) => this.context.lineTo(...this.at(p)));
      this.context.stroke();
    }
  }

  angles({ nodes, start, sweep }) {
    const { context } = this;
    nodes.forEach((node, k) => {
      const [centre, radius] = [this.at(node), this.angleRadius(k)];
      if (radius < 1.2 || this.view.beyond(centre)) return;
      context.beginPath();
      context.moveTo(...centre);
      context.arc(...centre, radius, start[k], start[k] + sweep[k]);
      context.fill();
      if (radius > 4) context.stroke();
    });
  }

  dots({ nodes, colour, pixels, scale = 1 }) {
    const { context, mark, figure, view } = this;
    for (const node of nodes) {
      const centre = this.at(node);
      if (view.beyond(centre)) continue;
      const radius = scale * clamp(0.22 * figure.room[node] * view.scale, mark, 2.1 * mark);
      context.beginPath();
      context.arc(...centre, pixels ?? radius, 0, 7);
      context.fill();
      if (colour) context.stroke();
    }
  }

  // Where a label is, and the size of its font. It stays between its node and the place that it
  // has in the figure, and so is nearer that node than any other at every zoom. In a motion it
  // turns with the node's bars.
  place([node, , dx, dy, size]) {
    const zoom = Math.min(this.view.scale, Math.max(this.zoom, SMALL_FONT / size));
    const k = this.angleOf.get(node);
    const outgrown = k === undefined ? 0 : this.angleRadius(k) - this.bigAngles.radius[k] * zoom;
    const reach = Math.min(1.3 * zoom + Math.max(outgrown, 0) / Math.hypot(dx, dy), this.view.scale);
    const [[x, y], turn] = [this.at(node), this.figure.turns?.[node] ?? 0];
    const [cos, sin] = [reach * Math.cos(turn), reach * Math.sin(turn)];
    return { centre: [x + cos * dx - sin * dy, y + sin * dx + cos * dy], font: size * zoom };
  }

  labels({ nodes }) {
    const [{ context, figure }, present] = [this, new Set(nodes)];
    Object.assign(context, { fillStyle: figure.ink, textAlign: "center" });
    for (const label of figure.labels) {
      const { centre, font } = this.place(label);
      const legible = font >= LEAST_FONT || figure.lettering.all;
      if (!present.has(label[0]) || !legible || this.view.beyond(centre)) continue;
      context.font = `${font}px Helvetica, Arial, sans-serif`;
      context.fillText(label[1], centre[0], centre[1] + 0.35 * font);
    }
  }
}

function between(from, to, share) {
  return from.map((value, axis) => value + share * (to[axis] - value));
}

function shorten(text, most = 24) {
  return text.length > most ? `${text.slice(0, most - 1)}…` : text;
}
