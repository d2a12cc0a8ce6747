// The terminal on the page.
import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";

import { byId, shortcutKey } from "../dom.ts";

const FONT_SIZE = 14;
const MIN_FONT_SIZE = 5;
/** The size that the engine gives `crt`. */
const [CRT_COLUMNS, CRT_ROWS] = [80, 25];
const HYPERLINK = 8;
/** Lets a backspace go up to the line before. */
const REVERSE_WRAP = "\x1b[?45h";
const PLAIN_WITH_CURSOR = "\x1b[0m\x1b[?25h";
const FULL_RESET = "\x1bc";

/** The first PC's colours, which `crt` names, in a terminal's order. */
// prettier-ignore
const THEME = {
  background: "#0b1120", foreground: "#e2e8f0", cursor: "#e2e8f0",
  black: "#000000", red: "#aa0000", green: "#00aa00", yellow: "#aa5500",
  blue: "#0000aa", magenta: "#aa00aa", cyan: "#00aaaa", white: "#aaaaaa",
  brightBlack: "#555555", brightRed: "#ff5555", brightGreen: "#55ff55", brightYellow: "#ffff55",
  brightBlue: "#7b8cff", brightMagenta: "#ff55ff", brightCyan: "#55ffff", brightWhite: "#ffffff",
};

export class Screen {
  private readonly terminal = new Terminal({
    convertEol: true,
    scrollback: 5000,
    fontFamily: getComputedStyle(document.documentElement).getPropertyValue("--mono"),
    theme: THEME,
  });
  private readonly fitter = new FitAddon();
  private isForCrt = false;

  /** `wantsKeys` says whether a program is running. */
  constructor(onData: (data: string) => void, wantsKeys: () => boolean) {
    const [terminal, pane] = [this.terminal, byId("terminal")];
    terminal.loadAddon(this.fitter);
    terminal.open(pane);
    terminal.onData(onData);
    // What a program prints stays text.
    terminal.parser.registerOscHandler(HYPERLINK, () => true);
    terminal.attachCustomKeyEventHandler((event) => {
      const [key, { shiftKey, ctrlKey }] = [shortcutKey(event), event];
      const isClipboard = ctrlKey && (key === "v" || (key === "c" && terminal.hasSelection()));
      return wantsKeys() ? !isClipboard && !(key === "Tab" && shiftKey) : shiftKey && key.startsWith("Page");
    });
    new ResizeObserver(() => this.fit()).observe(pane);
    this.fit();
  }

  set speaks(isOn: boolean) {
    this.terminal.options.screenReaderMode = isOn;
  }

  focus(): void {
    this.terminal.focus();
    byId("terminal-pane").scrollIntoView({ block: "nearest" });
  }

  /** Resolves once the terminal has taken the text in. */
  write(text: string | Uint8Array): Promise<void> {
    return new Promise((resolve) => (text.length > 0 ? this.terminal.write(text, resolve) : resolve()));
  }

  clear(): void {
    this.useCrt(false);
    void this.write(FULL_RESET + REVERSE_WRAP);
  }

  /** `crt` has a screen of a fixed size, so the letters shrink in its place. */
  useCrt(isForCrt: boolean): void {
    if (isForCrt === this.isForCrt) return;
    this.isForCrt = isForCrt;
    document.body.classList.toggle("crt", isForCrt);
    this.fit();
  }

  /** Writes below all that the program has drawn, and keeps the first line in view. */
  async writeBelow(text: string): Promise<void> {
    await this.write(PLAIN_WITH_CURSOR);
    if (text === "") return;
    const { terminal } = this;
    const buffer = terminal.buffer.active;
    const isBlank = (row: number): boolean => buffer.getLine(buffer.baseY + row)?.translateToString(true) === "";
    let last = terminal.rows - 1;
    while (last >= buffer.cursorY && isBlank(last)) last--;
    await this.write(last < 0 ? "\r" : `\x1b[${last + 1};1H\n`);

    const start = terminal.registerMarker();
    await this.write(text);
    terminal.scrollToLine(Math.min(Math.max(0, start.line - 1), buffer.baseY));
  }

  private fit(): void {
    const { terminal, fitter } = this;
    terminal.options.fontSize = FONT_SIZE;
    if (!this.isForCrt) return fitter.fit();
    for (let size = FONT_SIZE + 2; size >= MIN_FONT_SIZE; size -= 0.5) {
      terminal.options.fontSize = size;
      const room = fitter.proposeDimensions();
      if (room && room.cols >= CRT_COLUMNS && room.rows >= CRT_ROWS) break;
    }
    terminal.resize(CRT_COLUMNS, CRT_ROWS);
  }
}
