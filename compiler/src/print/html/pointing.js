// The panes of the phases, and pointing: a piece lights up whatever has the same source.
//
// A listing is lines of pieces. A piece has a text, and the spans of the source that it comes from.

const NOT_REACHED = { lines: [], note: "The errors keep the program from this phase." };

/** The panes by their ids, each with its box and its pieces. */
const panes = new Map();
const pieceOfElement = new WeakMap();
/** The piece that was clicked or reached by keyboard, which stays lit when the pointer leaves. */
let held = null;

/** Shows `listing` in a pane: as lines, or if `isDrawn` as its drawing, with a node for each line. */
function fillPane(id, listing, isDrawn = false) {
  const { lines, note, svg } = listing ?? NOT_REACHED;
  const box = byId(id);
  const pane = { box, pieces: [], cursor: null };
  const register = (made, row, spans) => {
    const piece = { pane, row, spans, element: made };
    made.classList.add("piece");
    pieceOfElement.set(made, piece);
    pane.pieces.push(piece);
  };
  // This markup is the compiler's own, which has escaped the user's text.
  box.innerHTML = isDrawn ? svg : "";
  if (isDrawn) box.querySelectorAll(".node").forEach((node, row) => register(node, row, lines[row][1][0][2]));
  for (const [row, [depth, pieces]] of isDrawn ? [] : lines.entries()) {
    const line = box.appendChild(element("div", "line"));
    if (depth > 0) line.style.setProperty("--depth", Math.min(depth, 40));
    for (const [text, style, spans] of pieces) {
      const made = line.appendChild(element("span", style, text));
      if (spans.length > 0) register(made, row, spans);
    }
  }
  if (note) box.append(element("p", "note", note));
  Object.assign(box, { tabIndex: 0, role: "group", ariaLabel: box.previousElementSibling.firstChild.textContent });
  panes.set(id, pane);
}

const contains = ([start, end], [innerStart, innerEnd]) => start <= innerStart && innerEnd <= end;
const isSame = (span, other) => contains(span, other) && contains(other, span);
const having = (pieces, test) => pieces.filter((piece) => piece.spans.some(test));

/** The pieces that come from exactly `span`, or else from the narrowest stretch around it. */
function closestTo(pieces, span) {
  const width = ({ spans: [[start, end]] }) => end - start;
  const around = having(pieces, (own) => contains(own, span));
  const narrowest = around.reduce((least, piece) => Math.min(least, width(piece)), Infinity);
  return around.filter((piece) => width(piece) === narrowest);
}

/** The pieces of a pane that stand for `span`, and those that stand for its parts. */
function piecesFor({ pieces }, span, looksAround) {
  const parts = having(pieces, (own) => contains(span, own));
  const same = having(parts, (own) => isSame(span, own));
  if (same.length > 0) return { whole: same, parts };
  return { whole: parts.length === 0 && looksAround ? closestTo(pieces, span) : parts, parts: [] };
}

function unmark(...classNames) {
  const marked = document.querySelectorAll(classNames.map((name) => `.piece.${name}`).join());
  marked.forEach((piece) => piece.classList.remove(...classNames));
}

function mark(pieces, className) {
  pieces.forEach((piece) => piece.element.classList.add(className));
}

function pointAt(piece) {
  unmark("lit", "part", "pointed");
  if (!piece) return;
  piece.element.classList.add("pointed", "lit");
  const looksAround = !piece.element.matches(".quiet");
  for (const pane of panes.values()) {
    // A variable can have thousands of uses, and each is looked for among all pieces.
    const found = piece.spans.slice(0, 200).map((span) => piecesFor(pane, span, looksAround));
    const whole = found.flatMap(({ whole }) => whole);
    mark(found.flatMap(({ parts }) => parts), "part");
    mark(whole, "lit");
    // The pane under the pointer must keep still.
    if (whole.length > 0 && pane !== piece.pane) reveal(whole[0].element, pane.box);
  }
}

function hold(piece) {
  held = piece ?? null;
  pointAt(piece);
  if (!piece) return;
  piece.pane.cursor = piece;
  byId("spoken").textContent = piece.element.textContent;
}

/** The piece that a key leads to from the pane's cursor. */
function neighbour({ pieces, cursor }, key) {
  const visible = pieces.filter((piece) => piece === cursor || piece.element.textContent.trim() !== "");
  if (key === "End") return visible.at(-1);
  if (key === "Home" || !cursor) return visible[0];
  if (key === "ArrowLeft") return visible[visible.indexOf(cursor) - 1];
  if (key === "ArrowRight") return visible[visible.indexOf(cursor) + 1];
  if (key === "ArrowDown") return visible.find((piece) => piece.row > cursor.row);
  const above = visible.findLast((piece) => piece.row < cursor.row);
  return visible.find((piece) => piece.row === above?.row);
}

const pieceAt = (target) => pieceOfElement.get(target.closest(".piece"));

document.addEventListener("mouseover", ({ target }) => held || pointAt(pieceAt(target)));

document.addEventListener("click", ({ target }) => {
  const piece = pieceAt(target);
  if (piece || target.closest(".content")) hold(piece === held ? null : piece);
});

// This listens first, so that arrow keys in a pane move through it and leave the run alone.
document.body.addEventListener("keydown", (event) => {
  if (event.key === "Escape") {
    hold(null);
    event.target.closest(".content")?.blur();
  }
  const pane = panes.get(event.target.id);
  const isModified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
  if (!pane || isModified || !/^(Arrow|Home|End)/.test(event.key)) return;
  event.preventDefault();
  const piece = neighbour(pane, event.key) ?? pane.cursor;
  hold(piece);
  if (piece) reveal(piece.element, pane.box);
});

