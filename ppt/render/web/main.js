// Reads the figure, and joins the view, the painters, the player and the hover.

const figure = JSON.parse(byId("figure").textContent);
const whole = { layers: figure.layers, nodes: [...figure.names.keys()], edges: figure.edges };
const view = new View(byId("stage"), figure.box, moved);
const picture = new Painter(byId("picture"), figure, view);
const highlight = new Painter(byId("highlight"), figure, view);
const faces = figure.big && figure.layers.find((layer) => layer.name === "faces");
const faceBounds = faces?.rings.map((ring) => boundsOf(figure.points, ring));

let shown = whole;
let painted = null; // The view of the last painting, and how long that took.
let [frameRequest, restTimer] = [null, null];

function repaint() {
  frameRequest ??= requestAnimationFrame(() => {
    const began = performance.now();
    const labels = { kind: "labels", nodes: byId("labels").checked ? shown.nodes : [] };
    const wanted = (layer) => layer.name !== "diagonals" || byId("diagonals").checked;
    picture.paint([...shown.layers.filter(wanted), labels]);
    picture.canvas.style.transform = "";
    painted = { left: view.left, top: view.top, scale: view.scale, took: performance.now() - began };
    frameRequest = null;
  });
}

// A figure that is slow to paint follows a gesture as a bitmap, and is painted when that rests.
function moved() {
  point(null);
  if (!painted || painted.took < 12) return repaint();
  const [x, y] = view.toScreen(painted.left, painted.top);
  picture.canvas.style.transform = `translate(${x}px, ${y}px) scale(${view.scale / painted.scale})`;
  clearTimeout(restTimer);
  restTimer = setTimeout(repaint, 150);
}

function listed(nodes, most = 16) {
  const names = nodes.slice(0, most).map((node) => shorten(figure.names[node]));
  return names.join(", ") + (nodes.length > most ? ` and ${nodes.length - most} more` : "");
}

function vertexAt(place) {
  let [found, nearest] = [null, 9];
  for (const node of shown.nodes) {
    const apart = distance(picture.at(node), place);
    if (apart < nearest && figure.names[node] !== null) [found, nearest] = [node, apart];
  }
  if (found === null) return null;
  const own = shown.edges.filter((edge) => edge.includes(found));
  const neighbours = own.map(([u, v]) => u + v - found);
  const lines = [`Vertex ${shorten(figure.names[found], 200)}`];
  lines.push(own.length ? `degree ${own.length}: ${listed(neighbours)}` : "degree 0");
  if (figure.big && figure.names.length > 2 && shown.edges === whole.edges) {
    lines.push(bigAngle(found));
  }
  const layers = [
    { kind: "lines", ends: own, colour: ACCENT, pixels: 2.5 },
    { kind: "dots", nodes: [found], fill: ACCENT, pixels: 6 },
  ];
  return { lines, layers };
}

// The page is a mirror image, so the angle turns from its second side to its first.
function bigAngle(v) {
  if (figure.big[v][0] < 0) return "not pointed";
  const { points } = figure;
  const bearing = (w) => Math.atan2(points[2 * w + 1] - points[2 * v + 1], points[2 * w] - points[2 * v]);
  const [to, from] = figure.big[v].map(bearing);
  return `big angle ${((((to - from) * 180) / Math.PI + 360) % 360).toFixed(1)}°`;
}

function faceAt(place) {
  if (!shown.layers.includes(faces)) return null;
  const [x, y] = view.toFigure(...place);
  const ring = faces.rings.find((ring, k) => {
    const [left, top, right, bottom] = faceBounds[k];
    return left <= x && x <= right && top <= y && y <= bottom && encloses(ring, place);
  });
  if (!ring) return null;
  // A face holds the big angle of each of its vertices but its three corners.
  const corners = ring.filter((v, k) => figure.big[v][0] !== ring[(k + 1) % ring.length]);
  const lines = [`Face with corners ${listed(corners)}`, `${ring.length} sides: ${listed(ring)}`];
  const layers = [
    { kind: "areas", rings: [ring], fills: [`${ACCENT}30`] },
    { kind: "lines", ends: ring.map((v, k) => [ring.at(k - 1), v]), colour: ACCENT, pixels: 2 },
    { kind: "dots", nodes: corners, fill: ACCENT, pixels: 5 },
  ];
  return { lines, layers };
}

function encloses(ring, [x, y]) {
  const crossings = ring.filter((v, k) => {
    const [[ax, ay], [bx, by]] = [picture.at(ring.at(k - 1)), picture.at(v)];
    return ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax);
  });
  return crossings.length % 2 === 1;
}

function point(place) {
  const [tooltip, found] = [byId("tooltip"), place && (vertexAt(place) ?? faceAt(place))];
  tooltip.hidden = highlight.canvas.hidden = !found;
  if (!found) return;
  highlight.paint(found.layers);
  tooltip.textContent = found.lines.join("\n");
  const [x, y] = place;
  tooltip.style.left = `${x < view.width / 2 ? x + 16 : x - 16 - tooltip.offsetWidth}px`;
  tooltip.style.top = `${y < view.height / 2 ? y + 16 : y - 16 - tooltip.offsetHeight}px`;
}

const programme = figure.film ? motionProgramme : figure.henneberg && hennebergProgramme;
const player = programme && new Player(programme(figure, whole), (state) => {
  shown = state;
  point(null);
  repaint();
});

const keys = {
  "+": () => view.zoom(1.5),
  "=": () => view.zoom(1.5),
  "-": () => view.zoom(1 / 1.5),
  0: () => view.fit(),
  ArrowLeft: () => player?.step(-1),
  ArrowRight: () => player?.step(1),
  " ": () => player?.toggle(),
};
document.addEventListener("keydown", (event) => {
  const taken = event.ctrlKey || event.metaKey || event.altKey;
  if (taken || !keys[event.key] || (event.key === " " && event.target !== document.body)) return;
  event.preventDefault();
  keys[event.key]();
});
byId("zoom-in").addEventListener("click", keys["+"]);
byId("zoom-out").addEventListener("click", keys["-"]);
byId("fit").addEventListener("click", keys[0]);
byId("labels").checked = figure.lettering.on;
byId("diagonals").checked = figure.film?.showsDiagonals;
byId("diagonals").parentNode.hidden = !figure.layers.some((layer) => layer.name === "diagonals");
for (const box of ["labels", "diagonals"]) byId(box).addEventListener("change", repaint);
for (const type of ["pointermove", "pointerup"]) {
  byId("stage").addEventListener(type, (event) => point(!view.pointers.size && view.locate(event)));
}
byId("stage").addEventListener("mouseleave", () => point(null));
view.fit();
if (figure.film?.plays) player.toggle();
window.addEventListener("resize", () => {
  painted = null; // The old bitmap has the wrong shape to stand in.
  view.fit();
});
