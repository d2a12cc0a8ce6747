// The row of tabs, and files on their way in and out.
import type { Tab } from "../../generated/engine.js";
import { button, byId, notify, onClick } from "../dom.ts";
import { analyse } from "../engine/analyst.ts";
import type { Desk } from "./desk.ts";
import { MAX_BYTES, MAX_TABS, plainName } from "./project.ts";

export async function download(tab: Tab): Promise<void> {
  // Only another encoding needs the engine, so text can be saved whatever has become of that.
  const bytes = tab.saved ? await analyse((api) => api.encode(tab)) : (tab.text ?? "");
  if (bytes === undefined) return;
  const href = URL.createObjectURL(new Blob([bytes.slice()], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: tab.name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

function hasRoom(desk: Desk, count: number, bytes = 0): boolean {
  const fits = desk.tabs.length + count <= MAX_TABS && bytes <= MAX_BYTES;
  if (!fits) notify(`The playground holds ${MAX_TABS} files and ${MAX_BYTES >> 20} MiB.`);
  return fits;
}

async function openFiles(desk: Desk, files: File[]): Promise<void> {
  if (
    !hasRoom(
      desk,
      files.length,
      files.reduce((sum, file) => sum + file.size, 0),
    )
  )
    return;
  const tabs: Tab[] = [];
  for (const file of files) {
    const bytes = await file.arrayBuffer().catch(() => notify(`${file.name} cannot be read as a file.`));
    const tab = bytes && (await analyse((api) => api.decode(plainName(file.name), new Uint8Array(bytes))));
    if (tab) tabs.push(tab);
  }
  if (tabs.length > 0) desk.add(tabs);
}

/** `own` is the tab that may keep its name. */
function askName(desk: Desk, question: string, own?: Tab): string | undefined {
  const answer = prompt(question, own?.name)?.trim();
  if (!answer) return undefined;
  const name = plainName(answer);
  if ((desk.find(name) ?? own) === own) return name;
  notify(`There is already a file ${name}.`);
  return undefined;
}

function drawTabs(desk: Desk): void {
  const row = byId("tabs");
  const hadFocus = row.contains(document.activeElement);
  const tabs = desk.tabs.map(({ name }) => button(name, () => desk.show(name), "tab"));
  row.replaceChildren(...tabs);
  const current = tabs[desk.tabs.indexOf(desk.shown)];
  current.ariaCurrent = "true";
  if (hadFocus) current.focus();
  byId("remove", HTMLButtonElement).disabled = tabs.length === 1;
}

export function offerTabs(desk: Desk): void {
  desk.listen((news) => news === "text" || drawTabs(desk));
  drawTabs(desk);

  onClick("add", () => {
    const name =
      hasRoom(desk, 1) && askName(desk, "A name for the new file, such as tally.rat, shapes.pas or data.txt:");
    if (name) desk.add([{ name, text: "" }]);
  });
  onClick("rename", () => {
    const name = askName(desk, "The file's new name. It ends in .rat for Ratpas, and in .pas for Pascal.", desk.shown);
    if (name) desk.rename(name);
  });
  onClick("remove", () => {
    const { name } = desk.shown;
    if (confirm(`Remove ${name}?`)) desk.apply({ removed: [name], written: [] });
  });
  onClick("save", () => download(desk.shown));

  const chooser = byId("chooser", HTMLInputElement);
  onClick("open", () => chooser.click());
  chooser.addEventListener("change", () => {
    void openFiles(desk, [...(chooser.files ?? [])]);
    chooser.value = "";
  });

  // Capturing keeps a file from the editor, which would paste its text.
  for (const type of ["dragover", "drop"] as const) {
    const takeFiles = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      if (type === "drop") void openFiles(desk, [...event.dataTransfer.files]);
    };
    addEventListener(type, takeFiles, { capture: true });
  }
}
