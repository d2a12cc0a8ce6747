// The panes of text: the source, its Pascal, the input and the output.
import { byId, div, element, reveal } from "./dom.js";
import { current, run, steps } from "./replay.js";

export let shownFile = -1;

/** @param {HTMLElement} pane @param {string} text */
export function fillLines(pane, text) {
  const lines = document.createDocumentFragment();
  text.trimEnd().split("\n").forEach((content, index) => {
    lines.appendChild(div("", content)).dataset.line = String(index + 1);
  });
  pane.replaceChildren(lines);
}

/** @param {HTMLElement} pane @param {number} now @param {number} before */
function markLines(pane, now, before) {
  for (const line of pane.querySelectorAll(".now, .before, .failed")) line.className = "";
  // When the run is over, nothing runs next.
  const isOver = run.over && current === steps.length - 1;
  byId("runs-next").hidden = isOver;
  if (!isOver) pane.children[before - 1]?.classList.add("before");
  const line = pane.children[now - 1];
  if (!(line instanceof HTMLElement)) return;
  line.classList.add(!isOver ? "now" : run.error === null ? "before" : "failed");
  const top = line.offsetTop - pane.scrollTop;
  if (top < 20 || top > pane.clientHeight - 40) pane.scrollTop = line.offsetTop - pane.clientHeight / 3;
}

export function drawCode() {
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

/**
 * A stream has one unit a byte, with fillers before a letter of several.
 * @param {string} className @param {string} stream @param {number} start @param {number} [end]
 */
function stretch(className, stream, start, end) {
  return element("span", className, stream.slice(start, end).replaceAll("\uffff", ""));
}

export function drawStreams() {
  const isLast = current === steps.length - 1;
  const [step, before] = [steps[current], steps[current - 1] ?? steps[current]];
  const [read, written] = [step[5], isLast ? run.output.length : step[3]];
  const cursor = element("span", "cursor");
  byId("input").replaceChildren(
    stretch("read", run.input, 0, before[5]),
    stretch("read changed", run.input, before[5], read),
    cursor,
    stretch("unread", run.input, read),
  );
  reveal(byId("typed"), cursor);
  byId("output").replaceChildren(
    stretch("", run.output, 0, before[3]),
    stretch("changed", run.output, before[3], written),
  );
  byId("error").textContent = isLast ? run.error : "";
  const shownAbove = isLast && run.error ? 40 : byId("printed").clientHeight;
  byId("printed").scrollTop = byId("output").offsetHeight - shownAbove;
}
