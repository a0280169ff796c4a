// Steps through the construction. `stage.rs` says what a stage, a step and a view hold.

let stage;

const construction = new Stepper(byId("construction-stepper"), 1400, showStep);

function chooseStage(index) {
  stage = DATA.stages[index];
  byId("method").textContent = stage.method;
  byId("size").textContent = stage.size;
  const items = stage.steps.map((step, position) => {
    const item = element("li", "", step.text);
    item.addEventListener("click", () => construction.jump(position));
    return item;
  });
  byId("steps").replaceChildren(...items);
  prepareRun(stage);
  construction.reset(stage.steps.length - 1, 0);
}

/** A view has the numbers of nodes and edges in runs, as in `1-4,7`. */
function expand({ nodes = "", edges = "" } = {}) {
  const range = ([first, last = first]) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
  const numbers = (runs) => (runs ? runs.split(",").flatMap((run) => range(run.split("-").map(Number))) : []);
  return { nodes: numbers(nodes), edges: numbers(edges) };
}

function showStep(position) {
  const { views } = stage.steps[position];
  showPictures(views.map((view) => stage.pictures[view.picture])).forEach((picture, index) => {
    const view = views[index];
    const history = stage.steps.map((step) => step.views.find((other) => other.picture === view.picture) ?? {});
    const [past, future] = [history.slice(0, position + 1), history.slice(position + 1)];
    const madeBy = (views) => views.flatMap(({ made }) => partsOf(picture, expand(made)));
    madeBy(future).forEach((part) => part.classList.add("unmade"));
    madeBy(past).forEach((part) => part.classList.remove("unmade"));
    past.forEach(({ grouped }) => grouped?.forEach(([node, block]) => colour(picture.nodes[node], block)));
    mark(picture, expand(view.source), "source");
    mark(picture, expand(view.lit), "lit");
  });
  const items = [...byId("steps").children];
  items.forEach((item, index) => (item.ariaCurrent = index === position ? "step" : null));
  reveal(items[position], byId("steps"));
}

function colour(node, block) {
  node.classList.add("grouped");
  // The golden angle keeps the hues of successive blocks far apart.
  node.style.setProperty("--hue", 210 + 137.5 * block);
}

byId("subject").textContent = DATA.subject;
makeSwitch(byId("stages"), DATA.stages.map((stage) => stage.name), DATA.first, chooseStage);
