// What both explorer pages share: their data, making elements, a switch, the theme and a stepper.

"use strict";

const DATA = JSON.parse(document.getElementById("data").textContent);

const byId = (id) => document.getElementById(id);

/** Makes an element. A child that is a string becomes text, never markup. */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/** Scrolls `box` to show `target`. Unlike scrollIntoView, it never moves a page around this one. */
function reveal(target, box) {
  const inner = target.getBoundingClientRect();
  const outer = box.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.top + box.clientHeight) {
    box.scrollTop += inner.top - outer.top - Math.max(0, box.clientHeight - inner.height) / 2;
  }
  // Text is read from its left margin, so it stays there while a good part of the target shows.
  const indent = inner.left - outer.left + box.scrollLeft;
  if (!target.closest("svg") && indent + Math.min(inner.width, box.clientWidth / 3) <= box.clientWidth) {
    box.scrollLeft = 0;
  } else if (inner.left < outer.left || inner.right > outer.left + box.clientWidth) {
    const spare = Math.max(24, box.clientWidth - inner.width);
    box.scrollLeft += inner.left - outer.left - spare / 2;
  }
}

/** Fills `box` with a button for each name, of which one is pressed, and reports each choice. */
function makeSwitch(box, names, first, onChoice) {
  const buttons = names.map((name) => element("button", "", name));
  const choose = (chosen) => {
    buttons.forEach((button, index) => button.setAttribute("aria-pressed", index === chosen));
    onChoice(chosen);
  };
  buttons.forEach((button, index) => button.addEventListener("click", () => choose(index)));
  box.replaceChildren(...buttons);
  choose(first);
}

const ICONS = {
  first: "M1 1h2v12H1zM13 1v12L4 7z",
  back: "M9.5 1 11 2.5 6.5 7l4.5 4.5L9.5 13l-6-6z",
  play: "M3 1v12l10-6z",
  pause: "M2 1h4v12H2zM8 1h4v12H8z",
  next: "M4.5 1 3 2.5 7.5 7 3 11.5 4.5 13l6-6z",
  last: "M11 1h2v12h-2zM1 1v12l9-6z",
  theme: "M7 0a7 7 0 0 0 0 14A7 7 0 0 0 7 0zm0 1.4a5.6 5.6 0 0 1 0 11.2z",
};

function iconButton(name, title, action) {
  const button = Object.assign(element("button", `icon ${name}`), { title, ariaLabel: title });
  button.innerHTML = `<svg viewBox="0 0 14 14" aria-hidden="true"><path fill-rule="evenodd" d="${ICONS[name]}"/></svg>`;
  button.addEventListener("click", action);
  return button;
}

/** A projector often wants other colours than the laptop that feeds it. */
function switchTheme() {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
}

document.querySelector("header").append(iconButton("theme", "Light or dark", switchTheme));

/** Buttons and a slider that move through the positions 0 to `last`. */
class Stepper {
  /** The stepper that moved last, which the arrow keys move too. */
  static active = null;

  /** `onMove` hears of each new position. `stride` says where a long step, with Shift, leads. */
  constructor(box, pause, onMove, stride = (position, direction) => position + 10 * direction) {
    Object.assign(this, { pause, onMove, stride, position: 0, last: 0, timer: null });
    this.buttons = {
      first: iconButton("first", "To the start (Home)", () => this.jump(0)),
      back: iconButton("back", "One step back (←)", (event) => this.step(-1, event)),
      play: iconButton("play", "Play or pause", () => (this.timer ? this.stop() : this.play())),
      next: iconButton("next", "One step on (→)", (event) => this.step(1, event)),
      last: iconButton("last", "To the end (End)", () => this.jump(this.last)),
    };
    this.slider = Object.assign(element("input"), { type: "range", ariaLabel: "Step" });
    this.slider.addEventListener("input", () => this.jump(this.slider.valueAsNumber));
    this.counter = element("output");
    box.append(...Object.values(this.buttons), this.slider, this.counter);
    box.addEventListener("focusin", () => (Stepper.active = this));
    this.draw();
  }

  reset(last, position) {
    this.last = last;
    this.jump(position);
  }

  step(direction, { shiftKey }) {
    this.jump(shiftKey ? this.stride(this.position, direction) : this.position + direction);
  }

  jump(position) {
    this.stop();
    this.move(position);
  }

  move(position) {
    if (Stepper.active !== this) Stepper.active?.stop();
    Stepper.active = this;
    this.position = Math.max(0, Math.min(position, this.last));
    if (this.position === this.last) this.stop();
    this.draw();
    this.onMove(this.position);
  }

  play() {
    this.timer = setInterval(() => this.move(this.position + 1), this.pause);
    this.move(this.position === this.last ? 0 : this.position + 1);
  }

  stop() {
    clearInterval(this.timer);
    this.timer = null;
    this.draw();
  }

  draw() {
    const { first, back, play, next, last } = this.buttons;
    // A button that is really disabled would drop the keyboard's focus.
    first.ariaDisabled = back.ariaDisabled = this.position === 0;
    next.ariaDisabled = last.ariaDisabled = this.position === this.last;
    play.querySelector("path").setAttribute("d", this.timer ? ICONS.pause : ICONS.play);
    Object.assign(this.slider, { max: this.last, value: this.position });
    this.counter.value = `${String(this.position).padStart(String(this.last).length)} / ${this.last}`;
  }
}

document.addEventListener("keydown", (event) => {
  const stepper = Stepper.active;
  const isTaken = event.defaultPrevented || event.target.matches("input, select");
  if (!stepper || isTaken || event.altKey || event.ctrlKey || event.metaKey) return;
  const direction = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const goal = { Home: 0, End: stepper.last }[event.key];
  if (direction) stepper.step(direction, event);
  else if (goal !== undefined) stepper.jump(goal);
  else return;
  event.preventDefault();
});
