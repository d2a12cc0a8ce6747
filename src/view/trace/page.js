// Replays a recorded run. Program text and data reach the page only as text nodes.
"use strict";

/**
 * @typedef {[string, number]} Named A name or an index, and the number of the part it labels.
 * @typedef {{
 *   text?: string, word?: string, pointer?: number, reference?: number,
 *   name?: string, level?: number, fields?: Named[], elements?: Named[], more?: number,
 *   frames?: number[], folded?: number, display?: (number | null)[], heap?: number[],
 * }} Part
 * @typedef {[number, Part | null]} Change
 * @typedef {[file: number, line: number, pascalLine: number, output: number, changes: Change[]]} Step
 * @typedef {{
 *   files: {name: string, text: string}[], pascal: string, output: string,
 *   ending: string, error: string | null,
 * }} Run
 * @typedef {{from: HTMLElement, to: number, kind: string}} Arrow
 */

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {{run: Run, steps: Step[]}} */
const { run, steps } = JSON.parse(byId("data").textContent ?? "");
const ROOT = 0;
const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const outputBytes = Uint8Array.from(run.output, (character) => character.charCodeAt(0));

/** @type {Map<number, Part>} */
const parts = new Map();
/** What takes each step back. @type {Change[][]} */
const undo = [];
/** How many calls are in progress at each step. @type {number[]} */
const depths = [];
let current = -1;
let shownFile = -1;

/** The element of each part on the board. @type {Map<number, HTMLElement>} */
const drawn = new Map();
/** @type {Arrow[]} */
let arrows = [];
/** The parts that the last step changed. @type {Set<number>} */
let changed = new Set();

/**
 * @param {Change[]} changes
 * @returns {Change[]} The changes that take them back.
 */
function apply(changes) {
  return changes.map(([number, part]) => {
    const old = parts.get(number) ?? null;
    if (part) parts.set(number, part);
    else parts.delete(number);
    return [number, old];
  });
}

/** @param {number} step */
function seek(step) {
  while (current < step) {
    current += 1;
    undo[current] = apply(steps[current][4]);
    const root = parts.get(ROOT);
    depths[current] = (root?.frames?.length ?? 0) + (root?.folded ?? 0);
  }
  while (current > step) apply(undo[current--]);
}

/**
 * @param {string} tag
 * @param {string} className
 * @param {...(Node | string)} children
 */
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {Named[]} fields */
function drawFields(fields) {
  const cells = fields.flatMap(([name, part]) => [element("div", "name", name), drawPart(part)]);
  return element("div", "fields", ...cells);
}

/**
 * @param {number} number
 * @returns {HTMLElement}
 */
function drawPart(number) {
  const part = parts.get(number) ?? {};
  const target = part.pointer ?? part.reference;
  let made;
  if (part.fields) {
    made = drawFields(part.fields);
  } else if (part.elements) {
    const cells = part.elements.map(([index, inner]) =>
      element("div", "", element("div", "name", index), drawPart(inner)),
    );
    made = element("div", "elements", ...cells, part.more ? `… ${part.more} more` : "");
  } else if (target !== undefined) {
    const kind = part.pointer === undefined ? "reference" : "pointer";
    made = element("div", `value ${kind}`, "●");
    arrows.push({ from: made, to: target, kind });
  } else {
    made = element("div", part.word ? "value word" : "value", part.text ?? part.word ?? "");
  }
  made.classList.toggle("changed", changed.has(number));
  drawn.set(number, made);
  return made;
}

/** @param {Part} root */
function drawFrames({ frames = [], folded = 0, display = [] }) {
  const boxes = frames.map((number, position) => {
    const { name = "", level = 0, fields = [] } = parts.get(number) ?? {};
    const title = element("h3", "", name, element("small", "", `level ${level}`));
    drawn.set(number, title);
    const className = position === frames.length - 1 ? "box current" : "box";
    return element("div", className, title, fields.length ? drawFields(fields) : "");
  });
  if (folded) boxes.splice(1, 0, element("p", "folded", `… ${folded} more calls …`));
  byId("frames").replaceChildren(...boxes);
  const entries = display.map((frame, level) => {
    const entry = element("div", "box", String(level));
    if (frame !== null) arrows.push({ from: entry, to: frame, kind: "display" });
    return entry;
  });
  byId("display").replaceChildren(...entries);
}

/**
 * @param {number} number
 * @returns {number[]} The targets of the pointers in a part.
 */
function targetsIn(number) {
  const part = parts.get(number) ?? {};
  if (part.pointer !== undefined) return [part.pointer];
  return (part.fields ?? part.elements ?? []).flatMap(([, inner]) => targetsIn(inner));
}

/**
 * Puts a variable to the right of the first one that points to it, so that a list reads as a
 * row and a tree as a tree.
 * @param {Part} root
 */
function drawHeap({ heap = [] }) {
  const unplaced = new Set(heap);
  /** @type {HTMLElement[]} */
  const boxes = [];
  let row = 0;
  /** @param {number} number @param {number} column */
  const place = (number, column) => {
    const box = element("div", "box", drawPart(number));
    box.style.gridArea = `${row} / ${column}`;
    boxes.push(box);
    const next = [...new Set(targetsIn(number))].filter((target) => unplaced.delete(target));
    next.forEach((target, position) => {
      if (position > 0) row += 1;
      place(target, column + 1);
    });
  };
  for (const number of heap) {
    if (!unplaced.delete(number)) continue;
    row += 1;
    place(number, 1);
  }
  byId("heap").replaceChildren(...boxes);
}

/** @param {Arrow} arrow */
function curve({ from, to, kind }) {
  const board = byId("board").getBoundingClientRect();
  const start = from.getBoundingClientRect();
  const end = drawn.get(to)?.getBoundingClientRect() ?? start;
  const x = (kind === "display" ? start.right : start.left + start.width / 2) - board.left;
  const y = start.top + start.height / 2 - board.top;
  const endY = end.top + Math.min(end.height / 2, 11) - board.top;
  const leadsRight = end.left > start.right + 8 && (kind !== "reference" || end.left > start.right + 60);
  const endX = (leadsRight ? end.left : end.right) - board.left;
  const bend = leadsRight ? (x + endX) / 2 : Math.max(x, endX) + 50;
  const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
  path.setAttribute("d", `M${x} ${y} C${bend} ${y} ${bend} ${endY} ${endX} ${endY}`);
  path.setAttribute("class", kind);
  return path;
}

function drawMemory() {
  const root = parts.get(ROOT) ?? {};
  drawn.clear();
  arrows = [];
  const isNew = (/** @type {Change} */ [, old]) => old === null;
  changed = new Set(undo[current].filter((change) => !isNew(change)).map(([number]) => number));
  drawFrames(root);
  drawHeap(root);
  // What an arrow leads to may be in a folded frame or past the end of what an array shows.
  for (const { from, to, kind } of arrows) {
    if (drawn.has(to)) continue;
    from.replaceChildren(kind === "reference" && parts.has(to) ? drawPart(to) : "● …");
  }
  const visible = arrows.filter(({ from, to }) => drawn.has(to) && !from.contains(drawn.get(to) ?? null));
  byId("paths").replaceChildren(...visible.map(curve));
}

/** @param {HTMLElement} pane @param {string} text */
function fillLines(pane, text) {
  const lines = document.createDocumentFragment();
  text.trimEnd().split("\n").forEach((content, index) => {
    const line = element("div", "", content);
    line.dataset.line = String(index + 1);
    lines.append(line);
  });
  pane.replaceChildren(lines);
}

/** @param {HTMLElement} pane @param {number} now @param {number} before */
function markLines(pane, now, before) {
  for (const line of pane.querySelectorAll(".now, .before")) line.className = "";
  pane.children[before - 1]?.classList.add("before");
  const line = pane.children[now - 1];
  if (!(line instanceof HTMLElement)) return;
  line.classList.add("now");
  const top = line.offsetTop - pane.scrollTop;
  if (top < 20 || top > pane.clientHeight - 40) pane.scrollTop = line.offsetTop - pane.clientHeight / 3;
}

function drawCode() {
  const [file, line, pascalLine] = steps[current];
  const before = steps[current - 1] ?? [-1, 0, 0];
  if (file !== shownFile) {
    shownFile = file;
    byId("source-name").textContent = run.files[file].name;
    fillLines(byId("source"), run.files[file].text);
  }
  markLines(byId("source"), line, before[0] === file ? before[1] : 0);
  markLines(byId("pascal"), pascalLine, before[2]);
}

function drawOutput() {
  const isLast = current === steps.length - 1;
  const length = isLast ? outputBytes.length : steps[current][3];
  byId("output").textContent = new TextDecoder().decode(outputBytes.subarray(0, length));
  byId("error").textContent = isLast ? run.error : "";
  byId("printed").scrollTop = byId("output").offsetHeight - (isLast && run.error ? 40 : byId("printed").clientHeight);
  byId("status").textContent = isLast ? run.ending : "";
  byId("status").classList.toggle("failed", run.error !== null);
}

/** @param {number} step */
function show(step) {
  seek(Math.max(0, Math.min(steps.length - 1, step)));
  slider.value = String(current);
  byId("counter").textContent = `Step ${current + 1} of ${steps.length}`;
  drawCode();
  drawMemory();
  drawOutput();
}

/**
 * Goes to the nearest step in a direction that is not inside a call made from here.
 * @param {1 | -1} direction
 */
function stepOver(direction) {
  let step = current + direction;
  while (depths[step] > depths[current]) step += direction;
  show(step);
}

/** @param {Event} event @param {(step: Step, line: number) => boolean} isOnLine */
function goToLine(event, isOnLine) {
  const line = Number(event.target instanceof HTMLElement ? event.target.dataset.line : 0);
  const later = steps.findIndex((step, at) => at > current && isOnLine(step, line));
  const found = later >= 0 ? later : steps.findIndex((step) => isOnLine(step, line));
  if (found >= 0 && document.getSelection()?.isCollapsed) show(found);
}

/** The button, the key and the action of each move. @type {[string, string, () => void][]} */
const MOVES = [
  ["first", "Home", () => show(0)],
  ["back", "ArrowLeft", () => show(current - 1)],
  ["next", "ArrowRight", () => show(current + 1)],
  ["over", "ArrowDown", () => stepOver(1)],
  ["", "ArrowUp", () => stepOver(-1)],
  ["last", "End", () => show(steps.length - 1)],
];

function start() {
  fillLines(byId("pascal"), run.pascal);
  slider.max = String(steps.length - 1);
  slider.addEventListener("input", () => show(Number(slider.value)));
  for (const [button, , move] of MOVES) document.getElementById(button)?.addEventListener("click", move);
  document.addEventListener("keydown", (event) => {
    const move = MOVES.find(([, key]) => key === event.key);
    if (!move || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    move[2]();
  });
  byId("source").addEventListener("click", (event) => goToLine(event, (step, line) => step[0] === shownFile && step[1] === line));
  byId("pascal").addEventListener("click", (event) => goToLine(event, (step, line) => step[2] === line));
  window.addEventListener("resize", drawMemory);
  // One pass through the whole run learns the depth of each step.
  seek(steps.length - 1);
  show((Number(location.hash.slice(1)) || 1) - 1);
}

if (steps.length > 0) start();
else byId("status").textContent = run.ending;
