// Works the page as a user would, and leaves what it saw in the document.
"use strict";
{
  const all = (selector) => [...document.querySelectorAll(selector)];
  const look = () => ({
    line: all("#source .now")[0].dataset.line,
    pascal: all("#pascal .now")[0].textContent,
    frames: all("#frames h3").map((title) => title.textContent),
    heap: all("#heap .value").map((value) => value.textContent),
    arrows: all("#paths path").map((path) => path.getAttribute("class")),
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
  const seen = {
    start: look(),
    inside: press("ArrowRight", "ArrowRight", "ArrowRight"),
    end: press("End"),
    slid_back: slideTo(3),
    over: press("ArrowLeft", "ArrowDown"),
    home: press("Home"),
  };
  const report = document.createElement("script");
  report.id = "seen";
  report.type = "application/json";
  report.textContent = JSON.stringify(seen).replaceAll("<", "\\u003c");
  document.body.append(report);
}
