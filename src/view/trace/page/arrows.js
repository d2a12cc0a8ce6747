// Draws the arrows over the memory, around the boxes that are in their way.
import { byId } from "./dom.js";

/**
 * @typedef {import("./values.js").Board} Board
 * @typedef {import("./values.js").Arrow} Arrow
 * @typedef {[x: number, y: number]} Point
 */

/** How far above a box an arrow runs before it comes down on it, from the heap and from a frame. */
const CLEARANCE = { heap: 11, frame: 17 };

/** @param {DOMRect} area @returns {Point} */
function middle(area) {
  return [area.left + area.width / 2, area.top + area.height / 2];
}

/** Where an arrow from a frame runs up or down. On a phone the heap lies below the frames. @param {DOMRect} frame */
function gutter(frame) {
  const heap = byId("heap").getBoundingClientRect();
  return heap.left < frame.right ? heap.right - 3 : frame.right + 12;
}

/** Straight pieces with round corners. @param {Point[]} points */
function elbows(points) {
  const toward = (/** @type {Point} */ [x, y], /** @type {Point} */ [otherX, otherY]) => {
    const share = Math.min(0.5, 5 / (Math.hypot(otherX - x, otherY - y) || 1));
    return [x + (otherX - x) * share, y + (otherY - y) * share];
  };
  const corners = points
    .slice(1, -1)
    .map((corner, at) => `L${toward(corner, points[at])} Q${corner} ${toward(corner, points[at + 2])}`);
  return `M${points[0]} ${corners.join(" ")} L${points.at(-1)}`;
}

/** A curve that starts and ends level. @param {Point} start @param {Point} end @param {number} bend */
function level([x, y], [endX, endY], bend = (x + endX) / 2) {
  return `M${x},${y} C${bend},${y} ${bend},${endY} ${endX},${endY}`;
}

/**
 * @param {DOMRect} start The cell of the pointer.
 * @param {DOMRect} home The box that holds it.
 * @param {DOMRect} end
 * @param {DOMRect[]} boxes Those of the heap.
 * @param {boolean} isParent The target hangs directly below the pointer's box.
 */
function intoHeap(start, home, end, boxes, isParent) {
  const [x, y] = middle(start);
  const endY = Math.min(Math.max(y, end.top + 8), end.bottom - 8);
  if (isParent) {
    const [endX, half] = [middle(end)[0], (home.bottom + end.top) / 2];
    return `M${x},${y} V${home.bottom} C${x},${half} ${endX},${half - 4} ${endX},${end.top - 4} V${end.top}`;
  }
  const isClear = (/** @type {number} */ left, /** @type {number} */ right) =>
    !boxes.some(
      (box) =>
        box.right > left + 1 && box.left < right - 1 && box.top < Math.max(y, endY) && box.bottom > Math.min(y, endY),
    );
  if (end.left > home.right && isClear(home.right, end.left)) {
    return level([home.right, y], [end.left, endY]).replace("M", `M${x},${y} L`);
  }
  if (end.right < home.left && endY === y && isClear(end.right, home.left)) {
    return elbows([[x, y], [x, start.bottom + 1], [end.right, start.bottom + 1]]);
  }
  const isFromHeap = boxes.some((box) => box.left === home.left && box.top === home.top);
  const side = isFromHeap ? home.right + 9 : gutter(home);
  const lane = end.top - (isFromHeap ? CLEARANCE.heap : CLEARANCE.frame);
  const endX = isFromHeap ? end.left + Math.min(14, end.width / 4) : middle(end)[0];
  return elbows([[x, y], [side, y], [side, lane], [endX, lane], [endX, end.top]]);
}

/** @param {Arrow} arrow @param {HTMLElement} target @param {DOMRect[]} boxes */
function shape({ from, kind }, target, boxes) {
  const holder = from.closest(".box") ?? from;
  const [start, home, end] = [from, holder, target].map((made) => made.getBoundingClientRect());
  const endY = end.top + Math.min(end.height / 2, 11);
  if (kind === "display") return level([start.right, middle(start)[1]], [end.left, endY]);
  const box = target.closest(".box") ?? target;
  if (target.parentElement === box && target.closest("#heap")) {
    const isParent = box.parentElement?.parentElement?.closest(".tree") === holder.parentElement;
    return intoHeap(start, home, box.getBoundingClientRect(), boxes, isParent);
  }
  if (target.closest("#heap") && box.getBoundingClientRect().bottom - end.bottom < end.height / 2) {
    // A last field is reached from below, between two rows of boxes.
    const [[x, y], side, lane] = [middle(start), gutter(home), end.bottom + CLEARANCE.heap];
    return elbows([[x, y], [side, y], [side, lane], [end.left + 4, lane], [end.left + 4, end.bottom]]);
  }
  if (target.closest(".elements, .grid") && target.matches(".value")) {
    // From the side, the arrow would run through the elements next to it.
    const [[x, y], [endX]] = [middle(start), middle(end)];
    return `M${x},${y} C${home.right},${y} ${endX},${end.bottom + 40} ${endX},${end.bottom}`;
  }
  if (end.left > home.right) return level(middle(start), [end.left, endY]);
  return level(middle(start), [end.right, endY], Math.max(home.right, end.right) + 24);
}

/** Whether the pane of an element has not scrolled it out of sight. @param {HTMLElement} made */
function isInView(made) {
  const [inner, outer] = [made, made.closest(".pane") ?? made].map((area) => area.getBoundingClientRect());
  return inner.width > 0 && inner.bottom > outer.top && inner.top < outer.bottom && inner.left < outer.right;
}

/** @param {Board} board */
export function drawArrows({ arrows, drawn }) {
  const boxes = [...byId("heap").querySelectorAll(".box")].map((box) => box.getBoundingClientRect());
  const paths = arrows.flatMap((arrow) => {
    const target = drawn.get(arrow.to);
    if (!target || arrow.from.contains(target) || !isInView(arrow.from)) return [];
    const path = document.createElementNS("http://www.w3.org/2000/svg", "path");
    path.setAttribute("d", shape(arrow, target, boxes));
    path.classList.add(arrow.kind);
    const isWaiting = arrow.from.closest("#frames .box:not(.current, :first-child)") !== null;
    const leadsUp = target.closest(".tree")?.querySelector(".children")?.contains(arrow.from);
    path.classList.toggle("faint", isWaiting || leadsUp === true);
    return [path];
  });
  // The paths are in the window's coordinates.
  const { left, top } = byId("arrows").getBoundingClientRect();
  byId("paths").setAttribute("transform", `translate(${-left} ${-top})`);
  byId("paths").replaceChildren(...paths);
}
