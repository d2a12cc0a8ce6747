// A project is a program with its other files. Links and the browser's store hold it as JSON.
import type { Tab } from "../../generated/engine.js";
import { fromBase64, toBase64 } from "../bytes.ts";

/** Of all the files together. A running program has the same limits. */
export const MAX_BYTES = 16 << 20;
export const MAX_TABS = 100;

export interface Project {
  id: string;
  tabs: Tab[];
  /** The name of the tab in the editor. */
  shown: string;
  /** The source that was last found to be the program. */
  main?: string;
  /** When it was last changed. A project that never was is not stored. */
  changed?: number;
}

export function newProject(tabs: Tab[], shown = tabs[0].name): Project {
  return { id: crypto.getRandomValues(new Uint32Array(2)).join("-"), tabs, shown };
}

export function isSource(name: string): boolean {
  return /.\.(rat|pas|p|pp|lpr|dpr|cln)$/i.test(name);
}

export function isSameName(one: string, other: string): boolean {
  return one.toLowerCase() === other.toLowerCase();
}

/** A name with no folder, and nothing that a terminal would obey or that would turn text round. */
export function plainName(name: string): string {
  return (
    name
      .replace(/[\p{Cc}\p{Cs}\p{Bidi_Control}/\\:]/gu, "_")
      .trim()
      .slice(-255) || "_"
  );
}

export function serialize({ tabs, shown, main, changed }: Project): string {
  const files = tabs.map(({ name, text, saved }) => ({ name, text, saved: saved && toBase64(saved) }));
  return JSON.stringify({ version: 1, files, shown, main, changed });
}

type Fields = Partial<Record<string, unknown>>;

function parseTab({ name, text, saved }: Fields): Tab {
  if (typeof name !== "string") throw new TypeError("a file has no name");
  return {
    name: plainName(name),
    text: typeof text === "string" ? text.replace(/\r\n?/g, "\n") : undefined,
    saved: typeof saved === "string" ? fromBase64(saved) : undefined,
  };
}

/** Throws unless the text is a project. It may come from anyone. */
export function parse(json: string): Project {
  const { version, files, shown, main, changed } = JSON.parse(json) as Fields;
  if (version !== 1 || !Array.isArray(files)) throw new TypeError("it is in an unknown format");
  const tabs = files.map(parseTab);
  const names = new Set(tabs.map(({ name }) => name.toLowerCase()));
  if (tabs.length === 0 || tabs.length > MAX_TABS || names.size < tabs.length) {
    throw new RangeError("it has no files, too many, or two of one name");
  }
  const project = newProject(tabs, tabs.find(({ name }) => name === shown)?.name);
  return {
    ...project,
    main: tabs.find(({ name }) => name === main)?.name,
    changed: typeof changed === "number" ? changed : undefined,
  };
}
