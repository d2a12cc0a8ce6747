// From what a terminal sends to what a program reads: keys for `crt`, and otherwise edited lines.

/** The PC's codes, by what follows Escape. */
const SPECIAL_KEYS: Partial<Record<string, number>> = {
  // prettier-ignore
  ...{ "[H": 71, "[A": 72, "[5~": 73, "[D": 75, "[C": 77, "[F": 79, "[B": 80, "[6~": 81, "[2~": 82, "[3~": 83 },
  ...Object.fromEntries(
    ["OP", "OQ", "OR", "OS", "[15~", "[17~", "[18~", "[19~", "[20~", "[21~"].map((key, at) => [key, 59 + at]),
  ),
  ...{ "[23~": 133, "[24~": 134 },
};

const [ESCAPE, DELETE, CTRL_D, CTRL_U, CTRL_Z] = ["\x1b", "\x7f", "\x04", "\x15", "\x1a"];
/** The scripts whose letters take two columns. */
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\uff01-\uff60]/u;

/** A special key comes alone, and pasted text all at once. */
export function splitKeys(data: string): string[] {
  return data.startsWith(ESCAPE) ? [data] : Array.from(data);
}

/** A letter in UTF-8, or 0 and the PC's code. */
export function pcBytes(key: string): number[] {
  if (key === DELETE) return [8];
  if (!key.startsWith(ESCAPE) || key.length <= 2) return [...new TextEncoder().encode(key)];
  const code = SPECIAL_KEYS[key.slice(1)];
  return code === undefined ? [] : [0, code];
}

/** Does for a line what an operating system's terminal driver does. */
export class LineEditor {
  private letters: string[] = [];

  constructor(private readonly echo: (text: string) => void) {}

  /** Gives the line once it is whole, and an empty text at the end of the input. */
  press(key: string): string | undefined {
    if (key === "\r" || key === "\n") this.add("\n");
    else if (key === DELETE || key === "\b") this.rubOut();
    else if (key === CTRL_U) while (this.letters.length > 0) this.rubOut();
    else if (key === "\t" || !/^\p{Cc}/u.test(key)) this.add(key);
    return ["\r", "\n", CTRL_D, CTRL_Z].includes(key) ? this.letters.splice(0).join("") : undefined;
  }

  private add(letter: string): void {
    this.letters.push(letter);
    this.echo(letter === "\t" ? " " : letter);
  }

  private rubOut(): void {
    const letter = this.letters.pop();
    if (letter !== undefined && !/\p{M}/u.test(letter)) this.echo("\b \b".repeat(WIDE.test(letter) ? 2 : 1));
  }
}
