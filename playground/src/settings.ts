// The theme, and the page of help.
import { unpack } from "./bytes.ts";
import { byId, element, onClick, showDialog } from "./dom.ts";
import { prefer, preference } from "./project/store.ts";
import type { Screen } from "./run/screen.ts";

export function offerTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = preference("theme");
  const theme = (): string => chosen ?? (system.matches ? "dark" : "light");
  const apply = (): void => {
    document.documentElement.dataset.theme = theme();
    byId("dark").ariaPressed = String(theme() === "dark");
  };
  onClick("dark", () => {
    chosen = theme() === "dark" ? "light" : "dark";
    prefer("theme", chosen);
    apply();
  });
  system.addEventListener("change", apply);
  apply();
}

export function offerHelp(screen: Screen): void {
  const [help, speaks] = [byId("help-text"), byId("speaks", HTMLInputElement)];
  screen.speaks = speaks.checked = preference("speaks") === "true";
  speaks.addEventListener("change", () => {
    screen.speaks = speaks.checked;
    prefer("speaks", String(speaks.checked));
  });
  onClick("help", () => showDialog("Help", help));
  onClick("show-licences", async () => {
    const text = await new Response(unpack(byId("licences").textContent)).text();
    showDialog("Licences", element("pre", "licences", text));
  });
}
