// Program text and data reach the page only through here, and so only as text nodes.

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @param {string} className @param {...(Node | string)} children */
export function div(className, ...children) {
  return element("div", className, ...children);
}

/** @param {string} tag @param {string} className @param {...(Node | string)} children */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** @param {HTMLElement} pane */
export function overflows(pane) {
  return pane.scrollHeight > pane.clientHeight + 1 || pane.scrollWidth > pane.clientWidth + 1;
}

/**
 * Scrolls a pane, and nothing around it, until it shows an element, or else that element's start.
 * @param {HTMLElement} pane @param {Element | null | undefined} shown
 */
export function reveal(pane, shown) {
  if (!shown) return;
  const [outer, inner] = [pane.getBoundingClientRect(), shown.getBoundingClientRect()];
  const move = (/** @type {number} */ toStart, /** @type {number} */ toEnd) =>
    Math.min(toStart - 6, Math.max(0, toEnd + 6));
  pane.scrollTop += move(inner.top - outer.top, inner.bottom - outer.top - pane.clientHeight);
  pane.scrollLeft += move(inner.left - outer.left, inner.right - outer.left - pane.clientWidth);
}
