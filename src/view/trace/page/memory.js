// Draws the frames and the heap, and makes them fit.
import { drawArrows } from "./arrows.js";
import { byId, div, element, overflows, reveal } from "./dom.js";
import { Forest } from "./heap.js";
import { lastChanged, part, parts, root } from "./replay.js";
import { Board } from "./values.js";

/** The sizes of the heap's text, in pixels, of which the largest that fits is taken. */
const HEAP_SIZES = [15, 13, 12, 11, 10, 9, 8, 7];

let board = new Board(new Set());
/** The reader has asked to scroll through the calls rather than have them folded. */
let showsAllCalls = false;

/** @param {number} number @param {number} depth How many calls lead to it. */
function drawFrame(number, depth) {
  const { name = "", fields = [] } = part(number);
  const title = element("h3", "", name, depth > 0 ? element("small", "", `call ${depth}`) : "");
  return div("box", board.enter(number, title), fields.length > 0 ? board.fields(fields) : "");
}

/** Puts the calls side by side if they need the room, and then folds the oldest away until the rest fit. */
function drawFrames() {
  const { frames = [], folded = 0 } = root();
  const boxes = frames.map((frame, at) => drawFrame(frame, at === 0 ? 0 : at + folded));
  boxes.at(-1)?.classList.add("current");
  const fold = element("button", "folded");
  fold.addEventListener("click", () => {
    showsAllCalls = !showsAllCalls;
    drawMemory();
  });
  byId("frames").replaceChildren(boxes[0], fold, ...boxes.slice(1));
  const pane = byId("stack");
  byId("frames").className = "";
  if (pane.scrollHeight > pane.clientHeight + 1 && root().heap?.length === 0) byId("frames").className = "rows";
  for (let hidden = 0; ; hidden += 1) {
    const count = folded + hidden;
    fold.textContent = count > 0 ? `… ${count} more ${count > 1 ? "calls" : "call"} …` : "Fold the older calls";
    fold.hidden = count === 0 && !showsAllCalls;
    if (showsAllCalls || hidden + 2 >= boxes.length || pane.scrollHeight <= pane.clientHeight + 1) break;
    boxes[hidden + 1].remove();
  }
  for (const [number, made] of board.drawn) if (!made.isConnected) board.drawn.delete(number);
}

function drawDisplay() {
  const entries = (root().display ?? []).map((frame, level) => {
    const from = div("box", String(level));
    if (frame !== null) board.arrows.push({ from, to: frame, kind: "display" });
    return from;
  });
  byId("display").replaceChildren(...entries);
}

/** What an arrow leads to may be in a folded frame, or among the folded elements of an array. */
function showStrayTargets() {
  for (const { from, to, kind } of board.arrows) {
    if (board.drawn.has(to) || kind === "display" || !from.isConnected) continue;
    from.replaceChildren(kind === "reference" && parts.has(to) ? board.value(to) : "● …");
  }
}

export function drawMemory() {
  board = new Board(lastChanged());
  const [heap, pane] = [byId("heap"), byId("heap-pane")];
  heap.replaceChildren(...new Forest(board, root().heap ?? []).draw());
  drawDisplay();
  drawFrames();
  showStrayTargets();
  for (const size of HEAP_SIZES) {
    heap.style.fontSize = `${size}px`;
    if (!overflows(pane)) break;
  }
  const active = byId("frames").querySelector(".current");
  reveal(byId("stack"), active);
  reveal(byId("stack"), active?.querySelector(".value.changed"));
  reveal(pane, heap.querySelector(".changed"));
  redrawArrows();
}

export function redrawArrows() {
  drawArrows(board);
}
