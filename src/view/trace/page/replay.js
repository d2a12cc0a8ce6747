// The recorded run, and the parts of its picture at the current step.

/**
 * @typedef {[string, number]} Named A name or an index, and the number of the part it labels.
 * @typedef {{
 *   text?: string, word?: string, run?: string, pointer?: number, reference?: number,
 *   fields?: Named[], links?: string[], elements?: Named[], more?: number,
 *   name?: string, letters?: [number, string][],
 *   frames?: number[], folded?: number, display?: (number | null)[], heap?: number[],
 * }} Part
 * @typedef {[number, Part | null]} Change
 * @typedef {[
 *   file: number, line: number, pascalLine: number, output: number, changes: Change[], input: number,
 * ]} Step
 * @typedef {{
 *   files: {name: string, text: string}[], pascal: string | null, input: string, output: string,
 *   ending: string, error: string | null, over: boolean,
 * }} Run
 */

/** @type {{run: Run, steps: Step[]}} */
export const { run, steps } = JSON.parse(document.getElementById("data")?.textContent ?? "");

/** @type {Map<number, Part>} */
export const parts = new Map();
export let current = -1;
/** What takes each step back. @type {Change[][]} */
const undo = [];

/** @param {number} number @returns {Part} */
export function part(number) {
  return parts.get(number) ?? {};
}

export function root() {
  return part(0);
}

/** The fields or the elements of a part. @param {number} number */
export function members(number) {
  return part(number).fields ?? part(number).elements ?? [];
}

/**
 * @param {Change[]} changes
 * @returns {Change[]} The changes that take them back.
 */
function apply(changes) {
  return changes.map(([number, changed]) => {
    const old = parts.get(number) ?? null;
    if (changed) parts.set(number, changed);
    else parts.delete(number);
    return [number, old];
  });
}

/** @param {number} step */
export function seek(step) {
  while (current < step) {
    current += 1;
    undo[current] = apply(steps[current][4]);
  }
  while (current > step) apply(undo[current--]);
}

/** Goes through the whole run once, for what the page must know of it beforehand. */
export function survey() {
  const found = { depths: /** @type {number[]} */ ([]), hasHeap: false, hasNesting: false };
  steps.forEach((_, step) => {
    seek(step);
    const { frames = [], folded = 0, heap = [], display = [] } = root();
    found.depths.push(frames.length + folded);
    found.hasHeap ||= heap.length > 0;
    found.hasNesting ||= display.length > 2;
  });
  return found;
}

/** The parts that the last step gave a value, or made. */
export function lastChanged() {
  const changes = current > 0 ? undo[current] : [];
  // An element that only comes out of a folded run has not changed.
  const folded = new Set(["?", ...changes.map(([, old]) => old?.run)]);
  const isChanged = (/** @type {Change} */ [number, old]) => {
    const value = part(number).text ?? part(number).word;
    return old !== null || value === undefined || !folded.has(value);
  };
  const isWhole = (/** @type {Change} */ [number, old]) => old !== null && members(number).length > 0;
  const kept = changes.filter((change) => isChanged(change) && !isWhole(change));
  return new Set(kept.map(([number]) => number));
}
