// The browser's store. Each project has a key of its own, so no window overwrites another's work.
import { type Project, parse, serialize } from "./project.ts";

const PREFIX = "ratpas.project.";

/** A browser may refuse the store altogether, and a project in it may be damaged. */
function attempt<T>(access: () => T): T | undefined {
  try {
    return access();
  } catch {
    return undefined;
  }
}

export function load(id: string): Project | undefined {
  return attempt(() => ({ ...parse(localStorage.getItem(PREFIX + id) ?? ""), id }));
}

/** The latest first. */
export function loadAll(): Project[] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  const projects = keys.flatMap((key) => (key.startsWith(PREFIX) ? (load(key.slice(PREFIX.length)) ?? []) : []));
  return projects.sort((a, b) => (b.changed ?? 0) - (a.changed ?? 0));
}

/** Says whether there was room. */
export function save(project: Project): boolean {
  return setItem(PREFIX + project.id, serialize(project));
}

export function forget(id: string): void {
  attempt(() => localStorage.removeItem(PREFIX + id));
}

/** Calls back when another window has stored a project. */
export function watch(listener: (id: string) => void): void {
  addEventListener("storage", ({ key }) => {
    if (key?.startsWith(PREFIX)) listener(key.slice(PREFIX.length));
  });
}

export function preference(name: string): string | undefined {
  return attempt(() => localStorage.getItem(`ratpas.${name}`)) ?? undefined;
}

export function prefer(name: string, value: string): void {
  setItem(`ratpas.${name}`, value);
}

function setItem(key: string, value: string): boolean {
  return attempt(() => (localStorage.setItem(key, value), true)) ?? false;
}
