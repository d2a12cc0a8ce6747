// The tutorial, a section at a time, with a button under each example.
import type { Tab } from "../../generated/engine.js";
import { button, byId, element, onClick } from "../dom.ts";
import { prefer, preference } from "../project/store.ts";
import { kindOf, manualText } from "./markdown.ts";

const SECTIONS = TUTORIAL.split(/^(?=## )/m).slice(1);

/** A `rat` block has the files that stand before it, and any `input` block after it. */
function addButtons(section: HTMLElement, tryOut: (tabs: Tab[]) => void): void {
  const files: Tab[] = [];
  let tabs: Tab[] = [];
  for (const block of section.querySelectorAll("pre > code")) {
    const [kind, text] = [kindOf(block), block.textContent];
    if (kind === "input") tabs.push({ name: "example.in", text });
    if (kind.includes(".")) files.push({ name: kind, text });
    if (kind !== "rat") continue;
    const own = (tabs = [{ name: "example.rat", text }, ...files]);
    block.parentElement?.after(
      element(
        "p",
        "try",
        button("Try it", () => tryOut(own)),
      ),
    );
  }
}

export function offerTour(tryOut: (tabs: Tab[]) => void): void {
  const [tour, menu] = [byId("tour"), byId("chapter", HTMLSelectElement)];
  menu.append(...SECTIONS.map((section) => new Option(section.slice("## ".length, section.indexOf("\n")))));

  const turnTo = (wanted: number): void => {
    const index = (menu.selectedIndex = wanted in SECTIONS ? wanted : 0);
    const section = manualText(SECTIONS[index]);
    addButtons(section, tryOut);
    byId("chapter-text").replaceChildren(section);
    byId("chapter-text").scrollTop = 0;
    prefer("chapter", String(index));
  };
  const toggle = (): void => {
    tour.hidden = !tour.hidden;
    byId("show-tour").ariaExpanded = String(!tour.hidden);
    if (!tour.hidden) turnTo(Number(preference("chapter")));
  };

  menu.addEventListener("change", () => turnTo(menu.selectedIndex));
  onClick("previous-chapter", () => turnTo(menu.selectedIndex - 1));
  onClick("next-chapter", () => turnTo(menu.selectedIndex + 1));
  onClick("show-tour", toggle);
}
