// Works the page as a user would, and leaves what it saw in the document.
const all = (selector) => [...document.querySelectorAll(selector)];
const look = () => ({
  line: all("#source :is(.now, .failed)")[0].dataset.line,
  pascal: all("#pascal :is(.now, .failed)")[0].textContent,
  frames: all("#frames h3").map((title) => title.textContent),
  heap: all("#heap .value").map((value) => value.textContent),
  arrows: all("#paths path").map((path) => path.classList[0]),
  output: all("#output")[0].textContent,
  status: all("#status")[0].textContent,
  images: all("img").length,
});
const press = (...keys) => {
  for (const key of keys) document.dispatchEvent(new KeyboardEvent("keydown", { key }));
  return look();
};
const slideTo = (step) => {
  all("#slider")[0].value = step;
  all("#slider")[0].dispatchEvent(new Event("input"));
  return look();
};
window.seen = {
  start: look(),
  inside: press("ArrowRight", "ArrowRight", "ArrowRight"),
  end: press("End"),
  slid_back: slideTo(3),
  over: press("ArrowLeft", "ArrowDown"),
  home: press("Home"),
};
