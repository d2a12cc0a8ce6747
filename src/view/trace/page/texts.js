// The panes of text: the source, its Pascal, the input and the output.
import { byId, div, element, reveal } from "./dom.js";
import { current, run, steps } from "./replay.js";

export let shownFile = -1;

/** The page holds one character a byte, as a step may stop inside a character. @param {string} text */
function bytesOf(text) {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

const [inputBytes, outputBytes] = [bytesOf(run.input), bytesOf(run.output)];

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
  for (const line of pane.querySelectorAll(".now, .before")) line.className = "";
  pane.children[before - 1]?.classList.add("before");
  const line = pane.children[now - 1];
  if (!(line instanceof HTMLElement)) return;
  line.classList.add("now");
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

/** @param {string} className @param {Uint8Array} bytes @param {number} start @param {number} [end] */
function stretch(className, bytes, start, end) {
  return element("span", className, new TextDecoder().decode(bytes.subarray(start, end)));
}

export function drawStreams() {
  const isLast = current === steps.length - 1;
  const [step, before] = [steps[current], steps[current - 1] ?? steps[current]];
  const [read, written] = [step[5], isLast ? outputBytes.length : step[3]];
  const cursor = element("span", "cursor");
  byId("input").replaceChildren(
    stretch("read", inputBytes, 0, before[5]),
    stretch("read changed", inputBytes, before[5], read),
    cursor,
    stretch("unread", inputBytes, read),
  );
  reveal(byId("typed"), cursor);
  byId("output").replaceChildren(
    stretch("", outputBytes, 0, before[3]),
    stretch("changed", outputBytes, before[3], written),
  );
  byId("error").textContent = isLast ? run.error : "";
  const shownAbove = isLast && run.error ? 40 : byId("printed").clientHeight;
  byId("printed").scrollTop = byId("output").offsetHeight - shownAbove;
}
