// The machine's pane: replays the recorded run up to a step, and shows registers, memory and output.

const MOST_ELEMENTS = 48;
const MOST_FRAMES = 24;
const MOST_VARIABLES = 300;

let run;

const stepper = new Stepper(byId("stepper"), 600, showMachine, nextLine);

function startMachine(recording) {
  run = recording;
  byId("stepper").hidden = byId("machine").hidden = !run;
  byId("limit").textContent = run?.end.limit ? `only the first ${run.end.limit}` : "--run";
  byId("status").className = "note";
  byId("status").textContent = NOT_REACHED.note;
  byId("output").hidden = !run?.output;
  if (run) return stepper.reset(run.steps.length, 0);
  stepper.stop();
  Stepper.active = null;
}

/** The nearest position, forwards (1) or backwards (-1), at which a line of the source begins. */
function nextLine(position, direction) {
  const line = (index) => run.places[run.steps[index]?.at]?.[0];
  do position += direction;
  while (position > 0 && position < run.steps.length && line(position) === line(position - 1));
  return position;
}

/** The machine after its first `count` steps. */
function replay(count) {
  const state = { registers: {}, cells: new Map(), cleared: [], frames: [], printed: 0 };
  const forget = (start, end) => {
    for (const address of state.cells.keys()) if (start <= address && address < end) state.cells.delete(address);
    state.cleared = state.cleared.filter((range) => range[0] < start || range[0] >= end);
  };
  for (const { registers, stored, cleared, calls, returns, takesArguments, printed } of run.steps.slice(0, count)) {
    Object.assign(state.registers, registers);
    if (stored) state.cells.set(...stored);
    if (cleared) {
      forget(...cleared);
      state.cleared.push(cleared);
    }
    if (calls !== undefined) state.frames.push({ entry: calls, fp: registers.fp });
    if (returns) forget(state.frames.pop().fp, Infinity);
    // What `printf` has read would seem to belong to the next frame.
    if (takesArguments) forget(state.registers.sp, Infinity);
    state.printed = printed ?? state.printed;
  }
  return state;
}

function cell(place, name, value, isChanged) {
  const parts = [element("span", "quiet", place), element("span", "name", name), element("span", "value", value)];
  return element("div", isChanged ? "cell changed" : "cell", ...parts);
}

function showRegisters({ registers }, step) {
  const names = Array.from({ length: run.registers ?? 0 }, (_, index) => `r${index + 1}`);
  if (run.areas.length > 1) names.push("fp", "sp");
  const row = (name) => cell("", name, registers[name] ?? "·", name in (step.registers ?? {}));
  byId("registers").replaceChildren(...names.map(row));
}

/** A variable's row. Of a long array it has the part that the step has changed, or else the first. */
function variableRow({ name, stride, length }, address, valueAt, step) {
  const changed = step.stored ? (step.stored[0] - address) / stride : -1;
  if (length === null) return cell(address, name, valueAt(address), changed === 0);
  const first = changed >= 0 && changed < length ? changed - (changed % MOST_ELEMENTS) : 0;
  const count = Math.min(MOST_ELEMENTS, length - first);
  const values = Array.from({ length: count }, (_, index) => {
    const className = first + index === changed ? "changed" : "";
    const made = element("span", className, valueAt(address + (first + index) * stride));
    return Object.assign(made, { title: `${name}[${first + index}]` });
  });
  const [before, after] = [first > 0 ? [`… [${first}]:`] : [], first + count < length ? ["…"] : []];
  const heading = cell(address, `${name}[${length}]`, "", step.cleared?.[0] === address);
  return element("div", "", heading, element("div", "elements", ...before, ...values, ...after));
}

/** The rows of the memory from `base` to `end`: its variables, then any other cell that was written. */
function areaRows({ variables }, [base, end], state, step) {
  const isZero = (address) => base === 0 || state.cleared.some((range) => range[0] <= address && address < range[1]);
  const valueAt = (address) => state.cells.get(address) ?? (isZero(address) ? "0" : "·");
  const isNamed = (address) =>
    variables.some(({ offset, stride, length }) => address >= base + offset && address < base + offset + stride * (length ?? 1));
  const others = [...state.cells.keys()].filter((address) => base <= address && address < end && !isNamed(address));
  const rows = variables.slice(0, MOST_VARIABLES).map((variable) => variableRow(variable, base + variable.offset, valueAt, step));
  if (variables.length > MOST_VARIABLES) rows.push(element("p", "note", "and more variables"));
  const otherName = (address) => (base > 0 ? `fp+${address - base}` : "");
  const otherRow = (address) => cell(address, otherName(address), valueAt(address), step.stored?.[0] === address);
  return [...rows, ...others.sort((a, b) => a - b).map(otherRow)];
}

function showMemory(state, step) {
  const { frames } = state;
  const rows = areaRows(run.areas[0], [0, frames[0]?.fp ?? Infinity], state, step);
  const skipped = Math.max(0, frames.length - MOST_FRAMES);
  if (skipped > 0) rows.push(element("p", "note", `${skipped} older frames`));
  for (const [index, { entry, fp }] of [...frames.entries()].slice(skipped)) {
    const area = run.areas.find((area) => area.name !== null && area.entry === entry);
    rows.push(element("div", "frame", area.name), ...areaRows(area, [fp, frames[index + 1]?.fp ?? Infinity], state, step));
  }
  byId("memory").replaceChildren(...rows);
  if (frames.length > 0) reveal(rows.at(-1), byId("memory"));
}

/** Marks the instruction that has just run, and what it was made from. */
function showPlace(at) {
  unmark("running");
  if (at === undefined) return;
  const [, span] = run.places[at];
  for (const id of ["source", "tree", "ir", "assembly"]) {
    const pane = panes.get(id);
    const pieces = id === "assembly" ? pane.pieces.slice(at, at + 1) : piecesFor(pane, span, true).whole;
    mark(pieces, "running");
    if (pieces.length > 0) reveal(pieces[0].element, pane.box);
  }
}

function showStatus(position, at) {
  const status = byId("status");
  status.className = position === run.steps.length ? run.end.kind : "";
  if (position === run.steps.length) {
    status.textContent = run.end.text;
  } else if (position === 0) {
    status.textContent = `Step with → and ←; with Shift, by lines.${run.reads ? " The input is empty." : ""}`;
  } else {
    const instruction = panes.get("assembly").pieces[at]?.element.textContent ?? "";
    status.replaceChildren(`Line ${run.places[at][0]}: `, element("code", "", instruction));
  }
}

function showMachine(position) {
  const [state, step] = [replay(position), run.steps[position - 1] ?? {}];
  showStatus(position, step.at);
  showRegisters(state, step);
  showMemory(state, step);
  for (const box of [byId("registers"), byId("memory")]) {
    const changed = box.querySelector(".changed");
    if (changed) reveal(changed, box);
  }
  const bytes = Uint8Array.from(run.output.slice(0, state.printed), (character) => character.charCodeAt(0));
  byId("output").textContent = new TextDecoder().decode(bytes, { stream: true });
  byId("output").scrollTop = byId("output").scrollHeight;
  showPlace(step.at);
}

