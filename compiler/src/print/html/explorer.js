// Fills the page, and works its switches: the level of optimization, the tree's form, and folding.

/** A tree shrinks this far to fit its pane. A larger one scrolls, at a size that reads well. */
const [SMALLEST_SCALE, SCROLLING_SCALE] = [0.55, 0.8];

function chooseLevel(index) {
  const level = DATA.levels[index];
  const counts = [[level.errors, "error"], [level.warnings, "warning"]].filter(([count]) => count > 0);
  const heading = counts.map(([count, noun]) => `${count} ${noun}${count === 1 ? "" : "s"}`).join(" and ");
  const isCut = level.messages.lines.length < level.errors + level.warnings;
  byId("messages-heading").textContent = heading + (isCut ? `, of which ${level.messages.lines.length} are shown` : "");
  byId("messages-pane").hidden = counts.length === 0;
  byId("messages-pane").classList.toggle("has-errors", level.errors > 0);
  for (const id of ["messages", "ir", "layout", "assembly"]) fillPane(id, level[id]);

  unmark("faulty");
  for (const { spans } of panes.get("messages").pieces) {
    mark(piecesFor(panes.get("source"), spans[0], true).whole, "faulty");
  }
  startMachine(level.run);
  // What is held in the front end stays held, to show what the optimizer makes of it.
  hold(held?.element.isConnected ? held : null);
}

/** The scale at which the drawn tree would fill its pane. */
function treeScale() {
  const [box, size] = [byId("tree"), byId("tree").querySelector("svg").viewBox.baseVal];
  return Math.min((box.offsetWidth - 2) / size.width, (box.offsetHeight - 2) / size.height);
}

function fitTree() {
  const drawing = byId("tree").querySelector("svg");
  if (!drawing) return;
  const scale = treeScale() < SMALLEST_SCALE ? SCROLLING_SCALE : Math.min(treeScale(), 1.6);
  const size = drawing.viewBox.baseVal;
  Object.assign(drawing.style, { width: `${size.width * scale}px`, height: `${size.height * scale}px` });
}

function showTree(isDrawn) {
  byId("draw").ariaPressed = isDrawn;
  fillPane("tree", DATA.tree, isDrawn);
  fitTree();
  if (isDrawn) reveal(panes.get("tree").pieces[0].element, byId("tree"));
  hold(held?.element.isConnected ? held : null);
}

byId("file").textContent = DATA.file;
for (const id of ["source", "symbols", "screened"]) fillPane(id, DATA[id]);
const lineLengths = [...byId("source").children].map((line) => line.textContent.length);
document.body.style.setProperty("--columns", Math.max(0, ...lineLengths));

byId("tree-stage").textContent = DATA.tree ? `--emit ${DATA.tree.stage}` : "";
byId("draw").hidden = !DATA.tree?.svg;
byId("draw").addEventListener("click", () => showTree(byId("draw").ariaPressed !== "true"));
new ResizeObserver(fitTree).observe(byId("tree"));
showTree(Boolean(DATA.tree?.svg));

for (const button of document.querySelectorAll(".fold")) {
  Object.assign(button, { ariaExpanded: true, title: "Fold or unfold this pane" });
  button.addEventListener("click", () => (button.ariaExpanded = !button.closest(".pane").classList.toggle("folded")));
}

makeSwitch(byId("levels"), ["-O0", "-O1"], DATA.first, chooseLevel);
// Mere warnings are underlined in the source, and leave the room to the phases.
if (DATA.levels.every((level) => level.errors === 0)) byId("messages-heading").click();
// Only a tree that fits is drawn from the start.
if (DATA.tree?.svg && treeScale() < SMALLEST_SCALE) showTree(false);
