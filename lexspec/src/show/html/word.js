// Runs a word on the result of a stage. An NFA is in a set of states, and a DFA in a set of one.

/** The machine, its pictures, the word, and what is lit before and after each of its characters. */
let run;

const runner = new Stepper(byId("run-stepper"), 700, showRun);

/** The word's characters as numbers: code points, or the bytes of UTF-8 for a Lex file. */
function readWord(text) {
  const escapes = { n: "\n", t: "\t", r: "\r", "\\": "\\" };
  const word = text.replace(/\\([ntr\\])/g, (_, letter) => escapes[letter]);
  return DATA.bytes ? [...new TextEncoder().encode(word)] : [...word].map((letter) => letter.codePointAt(0));
}

function spell(character) {
  if (DATA.bytes && character > 127) return `\\x${character.toString(16)}`;
  return { 9: "\\t", 10: "\\n", 13: "\\r", 32: "␣" }[character] ?? String.fromCodePoint(character);
}

const holds = (set, character) => set.some(([low, high]) => low <= character && character <= high);

/** The ε-closure of `nodes`, with the ε-edges that lead to it added to `edges`. */
function closure({ states }, nodes, edges) {
  const reached = new Set(nodes);
  for (const node of reached) {
    for (const move of states[node].moves.filter((move) => move.reads === null)) {
      reached.add(move.to);
      edges.push(move.edge);
    }
  }
  return { nodes: [...reached].sort((a, b) => a - b), edges };
}

/** The states before the first character and after each, until none is left. */
function trace(machine, word) {
  const trail = [closure(machine, [machine.starts[byId("start").selectedIndex].state], [])];
  for (const character of word) {
    const reads = (move) => move.reads !== null && holds(machine.sets[move.reads], character);
    const moves = trail.at(-1).nodes.flatMap((node) => machine.states[node].moves.filter(reads));
    trail.push(closure(machine, moves.map((move) => move.to), moves.map((move) => move.edge)));
    if (moves.length === 0) break;
  }
  return trail;
}

/** The character classes have no states: each character only finds its class. */
function classify({ sets }, word) {
  return [{ nodes: [] }, ...word.map((character) => ({ nodes: [sets.findIndex((set) => holds(set, character))] }))];
}

function prepareRun({ machine, pictures }) {
  const [menu, starts] = [byId("start"), machine?.starts ?? []];
  const chosen = menu.value;
  menu.replaceChildren(...starts.map(({ name }) => new Option(name, name, false, name === chosen)));
  menu.hidden = starts.length < 2;
  byId("word").disabled = byId("run-stepper").hidden = !machine;
  run = { machine, pictures: machine?.pictures.map((index) => pictures[index]) };
  if (machine) return startRun();
  byId("tape").replaceChildren();
  byId("verdict").textContent = "This automaton is too large to run here. Try `lexspec scan --trace`.";
}

function startRun() {
  run.word = readWord(byId("word").value);
  run.trail = (run.machine.states ? trace : classify)(run.machine, run.word);
  runner.reset(run.trail.length - 1, run.trail.length - 1);
}

function showRun(position) {
  const { machine, word, trail } = run;
  const here = trail[position];
  const accepting = here.nodes.filter((node) => machine.states && machine.states[node].rule !== null);
  for (const picture of showPictures(run.pictures)) {
    if (machine.states) mark(picture, { nodes: trail[position - 1]?.nodes }, "source");
    mark(picture, here, "lit");
    if (position === word.length) mark(picture, { nodes: accepting }, "accepted");
  }
  const classOf = (index) => (index === position - 1 ? "current" : index < position ? "read" : "");
  byId("tape").replaceChildren(...word.map((letter, index) => element("span", classOf(index), spell(letter))));
  byId("verdict").replaceChildren(...(machine.states ? verdict : membership)(position));
  if (position > 0) reveal(byId("tape").children[position - 1], byId("tape"));
}

function membership(position) {
  if (position === 0) return ["Each character is in exactly one class."];
  const [found] = run.trail[position].nodes;
  return [`${spell(run.word[position - 1])} is in class ${found}: ${run.machine.labels[found]}`];
}

/** The one of these states that accepts the earliest rule, if any accepts. */
function winner({ nodes }) {
  const accepting = nodes.map((node) => run.machine.states[node]).filter((state) => state.rule !== null);
  return accepting.sort((a, b) => a.rule - b.rule)[0];
}

const asClass = ({ outcome }) => (outcome ? ` as ${outcome}` : "");

function names({ nodes }) {
  const list = nodes.map((node) => run.machine.states[node].name).join(",");
  return nodes.length === 1 ? list : `{${list}}`;
}

/** "Ends in 0" would seem to speak of the word's last character. */
const endsIn = (here) => `ends in ${here.nodes.length === 1 ? "state" : "the states"} ${names(here)}`;

function verdict(position) {
  const { word, trail } = run;
  const here = trail[position];
  if (position === 0 && word.length > 0) return [`Start in ${names(here)}.`];
  if (position < trail.length - 1) {
    return [`${spell(word[position - 1])} leads from ${names(trail[position - 1])} to ${names(here)}.`];
  }
  if (winner(here)) {
    const subject = word.length === 0 ? "the empty word" : "the word";
    return [element("b", "good", `Accepted${asClass(winner(here))}`), `: ${subject} ${endsIn(here)}.`];
  }
  const refusal = `${endsIn(here)}, ${here.nodes.length === 1 ? "which doesn't accept" : "of which none accepts"}`;
  if (word.length === 0) return [`The empty word ${refusal}.`];
  const reason =
    here.nodes.length > 0
      ? `the word ${refusal}`
      : `no edge from ${names(trail[position - 1])} reads ${spell(word[position - 1])}`;
  return [element("b", "bad", "Rejected"), `: ${reason}.${longestMatch()}`];
}

function longestMatch() {
  const length = run.trail.findLastIndex(winner);
  if (length < 1) return "";
  const prefix = run.word.slice(0, length).map(spell).join("");
  return `\nThe longest prefix that is accepted: ${prefix}${asClass(winner(run.trail[length]))}`;
}

byId("word").addEventListener("input", startRun);
byId("word").addEventListener("keydown", (event) => event.key === "Enter" && runner.buttons.play.click());
byId("start").addEventListener("change", startRun);

