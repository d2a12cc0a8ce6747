// Lays out the heap: a list as a row that wraps, and anything else as a tree from the top down.
import { div } from "./dom.js";
import { members, part } from "./replay.js";

/** @typedef {import("./values.js").Board} Board */

/**
 * @param {number} number
 * @returns {number[]} The targets of the pointers in a part.
 */
function targetsIn(number) {
  const { pointer } = part(number);
  return pointer === undefined ? members(number).flatMap(([, inner]) => targetsIn(inner)) : [pointer];
}

/** The fields by which a record can point to others of its type. @param {number} number */
function linksOf(number) {
  return members(number).filter(([name]) => part(number).links?.includes(name));
}

/** A node of a list has one link, or two of which one leads back. @param {number} number */
function isListNode(number) {
  const links = linksOf(number).map(([, link]) => link);
  if (links.some((link) => part(link).elements)) return false;
  const leadsBack = (/** @type {number} */ next) => targetsIn(next).includes(number);
  return links.length === 1 || (links.length === 2 && links.flatMap(targetsIn).some(leadsBack));
}

export class Forest {
  /** @param {Board} board @param {number[]} heap */
  constructor(board, heap) {
    this.board = board;
    this.heap = heap;
    this.unplaced = new Set(heap);
  }

  /** What nothing on the heap points to comes first, so that a list starts at its head. */
  draw() {
    const targets = new Set(this.heap.flatMap(targetsIn));
    const heads = this.heap.filter((number) => !targets.has(number));
    // Where links lead back, the oldest node is the likeliest root.
    const starts = [...heads, ...[...this.heap].sort((a, b) => a - b)];
    return starts.flatMap((start) => (this.unplaced.delete(start) ? [this.structure(start)] : []));
  }

  /** Takes those of some variables that have no place yet. @param {number[]} numbers */
  take(numbers) {
    return numbers.filter((number) => this.unplaced.delete(number));
  }

  /** @param {number} start @returns {HTMLElement} */
  structure(start) {
    return isListNode(start) ? this.list(start) : this.tree(start);
  }

  /** @param {number} start */
  list(start) {
    const [nodes, [after, before]] = [[start], this.sides(start)];
    for (let next = after; next !== undefined; next = this.onward(next)) nodes.push(next);
    for (let next = before; next !== undefined; next = this.onward(next)) nodes.unshift(next);
    const items = nodes.map((node) => {
      const box = div("box", this.board.value(node));
      return this.above(box, this.take(targetsIn(node)).map((owned) => this.structure(owned)));
    });
    return div("list", ...items);
  }

  /** The neighbours of a list's node, the later one first. @param {number} node */
  sides(node) {
    const links = linksOf(node);
    const isBackward = (/** @type {string} */ name) => Number(/^(pr|back|last|left|ant|vor)/i.test(name));
    links.sort(([a], [b]) => isBackward(a) - isBackward(b));
    return links.map(([, link]) => this.take(targetsIn(link)).at(0));
  }

  /** @param {number} node */
  onward(node) {
    const neighbours = linksOf(node).flatMap(([, link]) => targetsIn(link));
    return neighbours.find((next) => this.unplaced.delete(next));
  }

  /** @param {number} node @returns {HTMLElement} */
  tree(node) {
    const links = linksOf(node);
    const data = members(node).filter((field) => !links.includes(field));
    const content =
      links.length > 0
        ? this.board.enter(node, div("node", this.board.fields(data), this.board.row(links)))
        : this.board.value(node);
    // An empty link keeps a little room, so that an only child hangs to its side.
    const isPlaced = (/** @type {number} */ target) => !this.unplaced.has(target);
    const downward = links.map(([, link]) => targetsIn(link)).filter((to) => to.length === 0 || !to.every(isPlaced));
    const slots = downward.map((targets) => this.take(targets));
    const owned = this.take(targetsIn(node));
    const hasChildren = slots.some((slot) => slot.length > 0);
    const below = [...(hasChildren ? slots : []), ...owned.map((other) => [other])].flatMap((slot) =>
      slot.length > 0 ? slot.map((child) => this.structure(child)) : [div("gap")],
    );
    return this.above(div("box", content), below);
  }

  /** @param {HTMLElement} box @param {HTMLElement[]} below */
  above(box, below) {
    return div("tree", box, below.length > 0 ? div("children", ...below) : "");
  }
}
