// Goes through every step, and leaves the geometry of the page in the document.
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const area = (element) => element.getBoundingClientRect();

/** Whether all of an element can be seen, without scrolling its pane or the window. */
function isWhole(element) {
  const [inner, pane] = [area(element), area(element.closest(".pane, .lines"))];
  const outer = { right: Math.min(pane.right, area(document.body).right), bottom: Math.min(pane.bottom, innerHeight) };
  const isInside = inner.left >= pane.left && inner.top >= pane.top - 1;
  return inner.width > 0 && isInside && inner.right <= outer.right + 1 && inner.bottom <= outer.bottom + 1;
}

function describeBox(box) {
  const { left, right, top, bottom } = area(box);
  return { value: all(".value", box)[0].textContent, left, right, top, bottom, whole: isWhole(box) };
}

const texts = (selector) => all(selector).map((element) => element.textContent);
const slider = all("#slider")[0];
const seen = { lost: [], changed: [], input: [] };
for (let step = 0; step <= Number(slider.max); step += 1) {
  slider.value = step;
  slider.dispatchEvent(new Event("input"));
  if (!all("#frames .current, #source .now").every(isWhole)) seen.lost.push(step);
  seen.deepest = Math.max(seen.deepest ?? 0, new Set(texts("#frames h3 small")).size);
  seen.changed.push(texts("#memory .value.changed"));
  seen.input.push([texts("#input .read").join(""), texts("#input .unread").join("")]);
}
seen.heap = all("#heap .box").map(describeBox);
seen.grids = all(".grid").map((grid) =>
  all("tr", grid).map((row) => [...row.children].map((cell) => ({ text: cell.textContent, left: area(cell).left }))),
);
seen.indices = texts("#frames .elements .name");
seen.last = texts("#source .now");
seen.arrows = all("#paths path").length;
seen.overflow = document.body.scrollWidth - document.body.clientWidth;

const shownPanes = () => all("[id$=-pane]").filter((pane) => area(pane).width > 0).map((pane) => pane.id);
seen.panes = shownPanes();
all("header label:not([hidden]) input").forEach((tick) => tick.click());
seen.toggled = shownPanes();
window.seen = seen;
