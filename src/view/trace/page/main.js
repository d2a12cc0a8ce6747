// The controls of the page.
import { byId } from "./dom.js";
import { drawMemory, redrawArrows } from "./memory.js";
import { current, run, seek, steps, survey } from "./replay.js";
import { drawCode, drawStreams, fillLines, shownFile } from "./texts.js";

/** @typedef {import("./replay.js").Step} Step */

const slider = /** @type {HTMLInputElement} */ (byId("slider"));
const { depths, hasHeap, hasNesting } = survey();

/** @param {number} step */
function show(step) {
  seek(Math.max(0, Math.min(steps.length - 1, step)));
  slider.value = String(current);
  byId("counter").textContent = `Step ${current + 1} of ${steps.length}`;
  byId("status").textContent = current === steps.length - 1 ? run.ending : "";
  drawCode();
  drawStreams();
  drawMemory();
  // The playground holds the page in a frame, and asks for input at the last step.
  if (parent !== window) parent.postMessage({ step: current, isLast: current === steps.length - 1 }, "*");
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

/** Lets a box that can be ticked show and hide a pane. @param {string} name @param {boolean} isShown */
function offerPane(name, isShown) {
  const tick = /** @type {HTMLInputElement} */ (byId(`show-${name}`));
  const follow = () => (byId(`${name}-pane`).hidden = !tick.checked);
  tick.checked = isShown;
  follow();
  tick.addEventListener("change", () => {
    follow();
    show(current);
  });
}

function arrangePanes() {
  const isNarrow = window.matchMedia("(max-width: 700px)").matches;
  fillLines(byId("pascal"), run.pascal ?? "");
  offerPane("pascal", run.pascal !== null && !isNarrow);
  byId("pascal-choice").hidden = run.pascal === null;
  // Without nested routines, the display only repeats the first frame and the last.
  offerPane("display", hasNesting && !isNarrow);
  byId("heap-pane").hidden = !hasHeap;
  byId("input-pane").hidden = run.input === "";
  byId("legend").toggleAttribute("open", !isNarrow);
  document.body.classList.toggle("has-heap", hasHeap);
  byId("status").classList.toggle("failed", run.error !== null);
}

function listen() {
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
  byId("memory").addEventListener("scroll", redrawArrows, { capture: true });
  byId("legend").addEventListener("toggle", () => show(current));
  window.addEventListener("resize", () => show(current));
  window.addEventListener("hashchange", showLinkedStep);
  window.addEventListener("message", ({ source, data }) => {
    if (source === parent && source !== window && Number.isInteger(data?.step)) show(data.step);
  });
}

function showLinkedStep() {
  show((Math.trunc(Number(location.hash.slice(1))) || 1) - 1);
}

if (steps.length > 0) {
  arrangePanes();
  listen();
  showLinkedStep();
} else {
  byId("status").textContent = run.ending;
}
