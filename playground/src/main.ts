// Joins the parts of the page.
import "@xterm/xterm/css/xterm.css";
import "./style/page.css";
import "./style/editor.css";

import { notify, onClick, shortcutKey } from "./dom.ts";
import { Editor } from "./editor/editor.ts";
import { Messages } from "./editor/messages.ts";
import { TranslationPane } from "./editor/translation.ts";
import { compiled } from "./engine/client.ts";
import { offerTour } from "./manual/tour.ts";
import { firstProject, offerProjects } from "./project/choice.ts";
import { Desk } from "./project/desk.ts";
import { newProject } from "./project/project.ts";
import { download, offerTabs } from "./project/tabs.ts";
import { Runner } from "./run/runner.ts";
import { Stepper } from "./run/stepper.ts";
import { offerHelp, offerTheme } from "./settings.ts";

offerTheme();

const desk = new Desk(firstProject());
const editor = new Editor(desk);
const runner = new Runner(desk, new Messages(desk, editor));
const stepper = new Stepper(desk, (reports) => runner.refuse(reports));
new TranslationPane(desk);

function run(): void {
  stepper.close();
  runner.start();
}

offerTabs(desk);
offerProjects(desk);
offerHelp(runner.screen);
offerTour((tabs) => {
  desk.open(newProject(tabs));
  run();
});

onClick("run", run);
onClick("step", () => {
  runner.stop();
  return stepper.start();
});

/** With Ctrl or Command. They are caught before the editor or the terminal can take them. */
const SHORTCUTS: Partial<Record<string, () => void>> = {
  Enter: run,
  s: () => void download(desk.shown),
  e: () => editor.view.focus(),
};
addEventListener(
  "keydown",
  (event) => {
    const action = SHORTCUTS[shortcutKey(event)];
    if (!action || !(event.ctrlKey || event.metaKey) || event.altKey) return;
    event.preventDefault();
    event.stopPropagation();
    action();
  },
  { capture: true },
);

compiled.catch(() =>
  notify("This browser cannot run the playground. It needs Chrome 123, Firefox 120, Safari 17.5 or a later one."),
);
