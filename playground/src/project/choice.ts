// The ways to a project: a reload, a link, a sample, or the user's earlier work.
import { button, byId, closeDialog, dismiss, element, notify, onClick, showDialog } from "../dom.ts";
import type { Desk } from "./desk.ts";
import { fragmentOf, projectIn } from "./link.ts";
import { type Project, newProject } from "./project.ts";
import * as store from "./store.ts";

const NEW_RATPAS = { name: "main.rat", text: "writeln ('Hello!')\n" };
const NEW_PASCAL = { name: "main.pas", text: "program main;\nbegin\n  writeln('Hello!');\nend.\n" };
/** Chat programs and mail cut a link that is much longer. */
const LONG_LINK = 8000;

export function sample(title: string): Project {
  return newProject((SAMPLES.find((sample) => sample.title === title) ?? SAMPLES[0]).files);
}

/** What this window had before a reload, or else the latest work. */
export function firstProject(): Project {
  const remembered = history.state as Project | Pick<Project, "id"> | null;
  const unchanged = remembered && "tabs" in remembered ? remembered : undefined;
  return store.load(remembered?.id ?? "") ?? unchanged ?? store.loadAll().at(0) ?? sample("hello.rat");
}

async function followLink(desk: Desk): Promise<void> {
  // After a reload, the window already has the link's project.
  if (history.state) return;
  try {
    const [project, own] = [await projectIn(location.hash), store.loadAll().at(0)];
    if (!project) return desk.remember();
    desk.open(project, location.hash);
    const back = own ? [button("Back to my work", () => desk.open(store.load(own.id) ?? own))] : [];
    notify("This program came from a link. It starts only when you ask.", ...back);
  } catch {
    notify("This link is damaged, perhaps cut short. Ask for it again, or for the files.");
  }
}

async function share(desk: Desk): Promise<void> {
  desk.remember(await fragmentOf(desk.project));
  const field = element("input", "");
  Object.assign(field, { value: location.href, readOnly: true, ariaLabel: "Link" });
  const remarks = [
    "The link holds your files. Nothing was sent anywhere.",
    location.protocol === "file:"
      ? "It names this page's place on your computer; elsewhere, put the part from # on after the page's address there."
      : "",
    field.value.length > LONG_LINK ? "It is long, and some programs will cut it." : "",
  ];
  const status = element("p", "", "Copy it with Ctrl-C.");
  showDialog("Share", element("p", "", remarks.join(" ")), field, status);
  field.focus();
  field.select();
  try {
    await navigator.clipboard.writeText(field.value);
    status.textContent = "It has been copied.";
  } catch {
    // The link is selected, for the user to copy.
  }
}

function showWork(desk: Desk): void {
  const open = (project: Project): void => {
    closeDialog();
    desk.open(project);
  };
  const row = (project: Project): HTMLElement => {
    const names = project.tabs.map(({ name }) => name).join(", ");
    const remove = button("Delete", () => {
      if (!confirm(`Delete ${names} from this browser?`)) return;
      store.forget(project.id);
      if (project.id === desk.project.id) desk.open(store.loadAll().at(0) ?? newProject([NEW_RATPAS]));
      showWork(desk);
    });
    const when = new Date(project.changed ?? 0).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
    const start = element("code", "", project.tabs[0].text?.trim().slice(0, 200) ?? "");
    return element(
      "li",
      "",
      button(names, () => open(project)),
      start,
      element("small", "", when),
      remove,
    );
  };
  showDialog(
    "My work",
    element(
      "p",
      "row",
      button("New Ratpas program", () => open(newProject([NEW_RATPAS]))),
      button("New Pascal program", () => open(newProject([NEW_PASCAL]))),
    ),
    element("p", "", "Whatever you change is kept in this browser, and listed here."),
    element("ul", "work", ...store.loadAll().map(row)),
  );
}

export function offerProjects(desk: Desk): void {
  const menu = byId("samples", HTMLSelectElement);
  menu.append(...SAMPLES.map(({ title }) => new Option(title)));
  menu.addEventListener("change", () => {
    const title = menu.value;
    desk.open(sample(title));
    menu.value = title;
  });
  desk.listen((news) => {
    if (news !== "tabs") menu.value = "";
    if (news === "project") dismiss();
  });

  onClick("work", () => showWork(desk));
  onClick("share", () => share(desk));
  addEventListener("popstate", () =>
    history.state ? desk.open(firstProject(), location.hash) : void followLink(desk),
  );
  void followLink(desk);
}
