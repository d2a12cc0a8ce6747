// The project's own Markdown as elements. No text of a user's comes here.
import { marked } from "marked";

import { element } from "../dom.ts";
import { analyse } from "../engine/analyst.ts";

const EXTENSIONS: Partial<Record<string, string>> = { rat: "rat", pascal: "pas", pas: "pas", cln: "cln" };

/** The word after a block's opening fence, such as `rat`, `output` or a file's name. */
export function kindOf(block: Element): string {
  return block.className.replace("language-", "");
}

async function highlight(block: Element, name: string): Promise<void> {
  const text = block.textContent;
  const tokens = (await analyse((api) => api.highlight({ name, text }))) ?? [];
  const lines = text.split("\n").map((line, number) => {
    let done = 0;
    const parts = tokens
      .filter((token) => token.line === number)
      .flatMap(({ character, length, type }) => {
        const gap = line.slice(done, character);
        done = character + length;
        return [gap, element("span", `token-${type}`, line.slice(character, done))];
      });
    return [number > 0 ? "\n" : "", ...parts, line.slice(done)];
  });
  block.replaceChildren(...lines.flat());
}

export function manualText(markdown: string): HTMLElement {
  const text = element("div", "manual");
  text.innerHTML = marked(markdown, { async: false });
  // The manual's other pages are not in this one.
  for (const link of text.querySelectorAll("a")) link.replaceWith(...link.childNodes);
  for (const block of text.querySelectorAll("pre > code")) {
    block.parentElement?.setAttribute("tabindex", "0");
    const extension = EXTENSIONS[kindOf(block).split(".").at(-1) ?? ""];
    if (extension) void highlight(block, `example.${extension}`);
  }
  return text;
}
