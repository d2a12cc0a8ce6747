// Draws values: cells, records, rows and grids.
import { div, element } from "./dom.js";
import { members, part } from "./replay.js";

/**
 * @typedef {import("./replay.js").Named} Named
 * @typedef {"pointer" | "reference" | "display"} ArrowKind
 * @typedef {{from: HTMLElement, to: number, kind: ArrowKind}} Arrow
 */

/** One drawing of the memory. */
export class Board {
  /** @param {Set<number>} changed The parts to mark. */
  constructor(changed) {
    this.changed = changed;
    /** The element of each part. @type {Map<number, HTMLElement>} */
    this.drawn = new Map();
    /** @type {Arrow[]} */
    this.arrows = [];
  }

  /** Notes the element that stands for a part. @param {number} number @param {HTMLElement} made */
  enter(number, made) {
    made.classList.toggle("changed", this.changed.has(number));
    // Arrays may share their elements. Arrows lead to the oldest.
    if (!this.drawn.has(number)) this.drawn.set(number, made);
    return made;
  }

  /** @param {number} number @returns {HTMLElement} */
  value(number) {
    const { text, word, run, pointer, reference, fields, elements, more, letters } = part(number);
    const target = pointer ?? reference;
    if (run !== undefined) return div(run === "?" ? "value run word" : "value run", run);
    if (letters) return this.enter(number, this.letters(letters));
    if (fields) return this.enter(number, this.fields(fields));
    if (elements?.length === 0) return this.enter(number, div("value word", "empty"));
    if (elements) {
      const rest = more ? div("more", `… ${more} more`) : "";
      // In a row, one element's arrow would run through the others, and arrays would run together.
      const isFlat = elements.every(([, inner]) => part(inner).pointer === undefined && !part(inner).elements);
      const cells = this.grid(elements) ?? (isFlat ? this.row(elements) : this.fields(elements));
      return this.enter(number, div("array", cells, rest));
    }
    if (target === undefined) return this.enter(number, div(word ? "value word" : "value", text ?? word ?? ""));
    const kind = pointer === undefined ? "reference" : "pointer";
    const from = div(`value ${kind}`, "●");
    this.arrows.push({ from, to: target, kind });
    return this.enter(number, from);
  }

  /** Each index above its letter. @param {[number, string][]} letters */
  letters(letters) {
    const shown = (/** @type {string} */ letter) => (letter < " " ? `#${letter.charCodeAt(0)}` : letter);
    const cells = letters.map(([index, letter]) => div("", div("name", String(index)), div("value", shown(letter))));
    return div("elements letters", ...cells);
  }

  /** Each name before its value. @param {Named[]} fields */
  fields(fields) {
    return div("fields", ...fields.flatMap(([name, inner]) => [div("name", name), this.value(inner)]));
  }

  /** Each name above its value. @param {Named[]} elements */
  row(elements) {
    const cells = elements.map(([index, inner]) => div("", div("name", index), this.value(inner)));
    return div("elements", ...cells);
  }

  /** Arrays or records as the rows of a table, if each has the first columns of the longest. @param {Named[]} rows */
  grid(rows) {
    const columnsOf = (/** @type {number} */ row) => members(row).map(([name]) => name);
    const full = rows.map(([, row]) => row).filter((row) => part(row).run === undefined);
    const columns = full.map(columnsOf).reduce((most, own) => (own.length > most.length ? own : most), []);
    const fits = (/** @type {number} */ row) =>
      (part(row).elements ?? part(row).fields) && !part(row).more && columnsOf(row).every((name, at) => name === columns[at]);
    if (columns.length === 0 || !full.every(fits)) return null;

    const heading = element("tr", "", ...["", ...columns].map((name) => element("th", "name", name)));
    const lines = rows.map(([index, row]) => {
      const line = element("tr", "", element("th", "name", index));
      if (part(row).run === undefined) {
        line.append(...members(row).map(([, cell]) => element("td", "", this.value(cell))));
        this.drawn.set(row, line);
      } else {
        line.appendChild(element("td", "", this.value(row))).setAttribute("colspan", String(columns.length));
      }
      return line;
    });
    return element("table", "grid", heading, ...lines);
  }
}
