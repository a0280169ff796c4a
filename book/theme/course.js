// Dresses the code blocks, and hands the keys to the explorers. The book reads without it.
"use strict";

for (const code of document.querySelectorAll("pre > code")) {
  nameFile(code);
  if (code.classList.contains("language-console")) markCommands(code);
  else if (!code.matches(".language-text, .language-diff")) removeMargin(code);
}

// The arrows step an explorer that is pointed at. Left to mdBook, they would turn the page.
for (const frame of document.querySelectorAll("iframe.explorer")) {
  frame.addEventListener("mouseenter", () => {
    if (!document.activeElement.matches("input")) frame.focus({ preventScroll: true });
  });
}

// A block marked `file=NAME` or `from=NAME` is headed by that name.
function nameFile(code) {
  const mark = [...code.classList].find((name) => /^(file|from)=/.test(name));
  if (!mark) return;
  const label = document.createElement("span");
  label.className = "file-name";
  label.textContent = mark.replace("file=", "").replace("from=", "from ");
  code.before(label);
}

// What the reader types stands out from what the program answers.
function markCommands(code) {
  const typed = /^(\$ .*<<'?EOF[^]*?\nEOF$|\$ (?:.*\\\n)*.*)/m;
  const parts = code.textContent.split(typed).map((text, index) => {
    const part = document.createElement("span");
    const isCommand = index % 2 === 1;
    if (isCommand) part.className = "command";
    // A line of symbols must not be broken inside `Sep(" ")`.
    part.textContent = isCommand ? text : text.replaceAll('" "', '"\u00a0"');
    return part;
  });
  code.replaceChildren(...parts);
}

// A listing that is cut from the middle of a file comes with that file's indentation.
function removeMargin(code) {
  const lines = code.textContent.split("\n").filter((line) => line.trim());
  const margin = Math.min(...lines.map((line) => line.search(/[^ ]/)));
  if (lines.length === 0 || margin === 0) return;
  code.innerHTML = code.innerHTML.replace(new RegExp(`^((?:<[^>]*>)*) {${margin}}`, "gm"), "$1");
}
