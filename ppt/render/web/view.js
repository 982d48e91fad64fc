// The map from the figure's points to the screen, and the gestures that change it.
// It is applied here, in float64: a canvas's own transform is too coarse for a deep zoom.

const PAD = 60; // Pixels beyond the screen within which a mark may still reach it.

class View {
  constructor(stage, [left, top, width, height], onChange) {
    Object.assign(this, { stage, onChange, pointers: new Map() });
    this.bounds = [left, top, left + width, top + height];
    stage.addEventListener("wheel", (event) => this.scroll(event), { passive: false });
    stage.addEventListener("dblclick", (event) => this.zoom(2, ...this.locate(event)));
    stage.addEventListener("pointerdown", (event) => {
      stage.setPointerCapture(event.pointerId);
      this.pointers.set(event.pointerId, this.locate(event));
    });
    stage.addEventListener("pointermove", (event) => this.drag(event));
    for (const type of ["pointerup", "pointercancel"]) {
      stage.addEventListener(type, (event) => this.pointers.delete(event.pointerId));
    }
  }

  toScreen(x, y) {
    return [(x - this.left) * this.scale, (y - this.top) * this.scale];
  }

  toFigure(x, y) {
    return [this.left + x / this.scale, this.top + y / this.scale];
  }

  locate(event) {
    const box = this.stage.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  fit() {
    const margin = 12;
    const [left, top, right, bottom] = this.bounds;
    [this.width, this.height] = [this.stage.clientWidth, this.stage.clientHeight];
    this.scale = this.fitted = Math.min(
      Math.max(this.width - 2 * margin, 1) / Math.max(right - left, 1),
      Math.max(this.height - 2 * margin, 1) / Math.max(bottom - top, 1),
    );
    this.left = (left + right - this.width / this.scale) / 2;
    this.top = (top + bottom - this.height / this.scale) / 2;
    this.onChange();
  }

  zoom(factor, x = this.width / 2, y = this.height / 2) {
    const [fixedX, fixedY] = this.toFigure(x, y);
    this.scale = clamp(this.scale * factor, this.fitted / 4, 1e13);
    [this.left, this.top] = [fixedX - x / this.scale, fixedY - y / this.scale];
    this.onChange();
  }

  scroll(event) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
    this.zoom(Math.exp(-pixels / (event.ctrlKey ? 100 : 400)), ...this.locate(event));
  }

  // One pointer pans. With two, each scales the figure about the other.
  drag(event) {
    const from = this.pointers.get(event.pointerId);
    if (!from) return;
    const to = this.locate(event);
    const other = [...this.pointers.values()].find((place) => place !== from);
    this.pointers.set(event.pointerId, to);
    if (other) return this.zoom(distance(to, other) / (distance(from, other) || 1), ...other);
    [this.left, this.top] = this.toFigure(from[0] - to[0], from[1] - to[1]);
    this.onChange();
  }

  // The part of a polygon or a segment that is near the screen (Sutherland and Hodgman).
  clip(corners) {
    let [some, all] = [0, 15];
    for (const corner of corners) {
      const beyond = this.beyond(corner);
      some |= beyond;
      all &= beyond;
    }
    if (all) return [];
    if (!some) return corners;
    const [right, bottom] = [this.width + PAD, this.height + PAD];
    for (const [axis, limit, sign] of [[0, -PAD, 1], [1, -PAD, 1], [0, right, -1], [1, bottom, -1]]) {
      const inside = (corner) => sign * (corner[axis] - limit) >= 0;
      if (corners.every(inside)) continue;
      corners = corners.flatMap((b, k, ring) => {
        const a = ring.at(k - 1);
        if (inside(a) === inside(b)) return inside(b) ? [b] : [];
        const [near, far] = inside(a) ? [a, b] : [b, a];
        const share = (limit - near[axis]) / (far[axis] - near[axis]);
        const crossing = [0, 1].map((i) => near[i] + share * (far[i] - near[i]));
        return inside(b) ? [crossing, b] : [crossing];
      });
    }
    return corners;
  }

  // One bit for each side of the screen that the point is well past.
  beyond([x, y]) {
    const [right, bottom] = [this.width + PAD, this.height + PAD];
    return (x < -PAD) | ((y < -PAD) << 1) | ((x > right) << 2) | ((y > bottom) << 3);
  }
}

function boundsOf(points, members) {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const p of members) {
    [left, right] = [Math.min(left, points[2 * p]), Math.max(right, points[2 * p])];
    [top, bottom] = [Math.min(top, points[2 * p + 1]), Math.max(bottom, points[2 * p + 1])];
  }
  return [left, top, right, bottom];
}

function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

function distance(a, b) {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}
