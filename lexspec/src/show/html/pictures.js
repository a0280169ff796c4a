// The pictures of a stage: drawings and tables, whose numbered nodes and edges can be marked.

const SMALLEST_SCALE = 0.6;
const LARGEST_SCALE = 1.6;
const MARKS = ["unmade", "source", "lit", "grouped", "accepted"];

/** The pictures on show, each with its pane, its box, its drawing if it is one, and its parts. */
let shown = [];
const madePictures = new WeakMap();

function tagged(made, { node, edge }) {
  if (node !== undefined) made.dataset.node = node;
  if (edge !== undefined) made.dataset.edge = edge;
  return made;
}

function makeGrid({ columns, rows }) {
  const head = (text) => element("th", "", text);
  const entry = (cell) => (cell ? tagged(element("td", "", cell.text), cell) : element("td", "empty", "·"));
  const row = ({ entries, accepts }, node) =>
    element("tr", "", tagged(head(node), { node }), ...entries.map(entry), element("td", "remark", accepts ?? ""));
  const top = element("tr", "", head("q \\ c"), ...columns.map((_, index) => head(index)), head(""));
  const labels = element("tr", "labels", head(""), ...columns.map(head), head("accepts"));
  return element("table", "grid", element("thead", "", top, labels), element("tbody", "", ...rows.map(row)));
}

function makeStrip({ names, columns }) {
  const column = (className, cells) => element("div", className, ...cells.map((cell) => element("div", "", cell)));
  const made = columns.map((data) => tagged(column("column", data.cells), data));
  return element("div", "strip", column("names", names), element("div", "columns", ...made));
}

function makePicture({ title, svg, grid, strips, refusal }) {
  const box = Object.assign(element("div", "content"), { tabIndex: 0, role: "group", ariaLabel: title });
  // This markup is the generator's own, which has escaped the user's text.
  if (svg) box.innerHTML = svg;
  if (grid) box.append(makeGrid(grid));
  if (strips) box.append(element("div", "strips", ...strips.map(makeStrip)));
  if (refusal) box.append(element("p", "note", refusal));
  const [nodes, edges] = ["node", "edge"].map((kind) => {
    const parts = [];
    box.querySelectorAll(`[data-${kind}]`).forEach((part) => (parts[part.dataset[kind]] = part));
    return parts;
  });
  const drawing = box.querySelector("svg");
  const size = drawing?.viewBox.baseVal ?? { width: 500, height: 300 };
  const whole = Object.assign(element("button", "", "See it whole"), { hidden: true, ariaPressed: false });
  whole.addEventListener("click", () => {
    whole.ariaPressed = whole.ariaPressed !== "true";
    fitPictures();
  });
  const pane = element("section", "pane", element("h2", "", title, whole), box);
  return { pane, box, drawing, size, whole, nodes, edges };
}

/** Shows just these pictures, with no marks on them. */
function showPictures(list) {
  list.forEach((data) => madePictures.has(data) || madePictures.set(data, makePicture(data)));
  const wanted = list.map((data) => madePictures.get(data));
  if (wanted.length !== shown.length || wanted.some((picture, index) => picture !== shown[index])) {
    shown = wanted;
    byId("pictures").replaceChildren(...shown.map((picture) => picture.pane));
    fitPictures();
  }
  for (const { nodes, edges } of shown) nodes.concat(edges).forEach((part) => part.classList.remove(...MARKS));
  return shown;
}

/** Sets the pictures side by side or one above the other, whichever shows them larger. */
function fitPictures() {
  const area = byId("pictures");
  const extents = (side) => shown.map((picture) => picture.size[side]);
  const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
  const scaleOf = (width, height, headings) =>
    Math.min(area.clientWidth / width, (area.clientHeight - 40 * headings) / height);
  const inRow = scaleOf(sum(extents("width")), Math.max(...extents("height")), 1);
  const inColumn = scaleOf(Math.max(...extents("width")), sum(extents("height")), shown.length);
  const side = inColumn > inRow && inColumn > SMALLEST_SCALE ? "height" : "width";
  area.style.flexDirection = side === "height" ? "column" : "row";
  const most = 2.5 * Math.min(...extents(side));
  shown.forEach(({ pane, size }) => (pane.style.flexGrow = Math.min(size[side], most)));

  shown.forEach(scalePicture);
}

/** Fills the pane. A large picture scrolls rather than become unreadable, unless it is to be seen whole. */
function scalePicture({ box, drawing, size, whole }) {
  const zoom = parseFloat(getComputedStyle(document.body).fontSize) / 14;
  const fitting = ({ width, height }) => Math.min((box.offsetWidth - 2) / width, (box.offsetHeight - 2) / height);
  if (drawing) {
    const smallest = whole.ariaPressed === "true" ? 0 : SMALLEST_SCALE;
    const scale = Math.max(smallest, Math.min(fitting(size), LARGEST_SCALE * zoom));
    whole.hidden = fitting(size) >= SMALLEST_SCALE;
    Object.assign(drawing.style, { width: `${size.width * scale}px`, height: `${size.height * scale}px` });
  } else {
    const table = box.firstElementChild;
    table.style.fontSize = "1rem";
    const scale = 0.97 * fitting(table.getBoundingClientRect());
    table.style.fontSize = `${Math.max(0.9, Math.min(scale, LARGEST_SCALE))}rem`;
  }
}

function partsOf(picture, { nodes = [], edges = [] } = {}) {
  return [...nodes.map((node) => picture.nodes[node]), ...edges.map((edge) => picture.edges[edge])].filter(Boolean);
}

/** Marks parts of a picture, and scrolls to the first. */
function mark(picture, parts, className) {
  const found = partsOf(picture, parts);
  found.forEach((part) => part.classList.add(className));
  // An entry of a table says more than its row.
  const first = picture.drawing ? found[0] : (picture.edges[parts?.edges?.[0]] ?? found[0]);
  if (first) reveal(first, picture.box);
}

new ResizeObserver(fitPictures).observe(byId("pictures"));

