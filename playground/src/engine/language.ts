// The language server's client, inside the worker. Each question brings the files that it is
// about, so a new worker can take over at any time.
import type { CodeAction, Diagnostic, SemanticTokens, SemanticTokensLegend } from "vscode-languageserver-types";

import { Server, type Tab } from "../../generated/engine.js";
import { uriOf } from "./uris.ts";

/** A stretch of one line, with the protocol's name for its kind. */
export interface Token {
  line: number;
  character: number;
  length: number;
  type: string;
}

export interface Review {
  diagnostics: Diagnostic[];
  fixes: CodeAction[];
  tokens: Token[];
}

interface Message {
  method?: string;
  params?: { uri: string; diagnostics: Diagnostic[] };
  result?: unknown;
}

const CAPABILITIES = {
  textDocument: {
    codeAction: { codeActionLiteralSupport: {} },
    completion: { completionItemKind: { valueSet: [] } },
  },
};

class Client {
  private readonly server = Server.start();
  private readonly legend: SemanticTokensLegend;
  private opened?: { uri: string; text: string };
  private diagnostics: Diagnostic[] = [];

  constructor() {
    const greeting = this.send({ id: 1, method: "initialize", params: { capabilities: CAPABILITIES } }) as {
      capabilities: { semanticTokensProvider: { legend: SemanticTokensLegend } };
    };
    this.legend = greeting.capabilities.semanticTokensProvider.legend;
  }

  private send(message: object): unknown {
    const answers = this.server.exchange(JSON.stringify(message)).map((text) => JSON.parse(text) as Message);
    for (const { params } of answers)
      if (params && params.uri === this.opened?.uri) this.diagnostics = params.diagnostics;
    return answers.find(({ method }) => method === undefined)?.result ?? null;
  }

  /** Only one file is open, so a key costs one analysis. The server reads the others as a disk. */
  open(tabs: Tab[], { name, text = "" }: Tab): this {
    const uri = uriOf(name);
    this.server.setFiles(tabs);
    if (this.opened?.uri === uri && this.opened.text === text) return this;
    if (this.opened) this.send({ method: "textDocument/didClose", params: { textDocument: { uri: this.opened.uri } } });
    this.opened = { uri, text };
    this.send({ method: "textDocument/didOpen", params: { textDocument: { uri, text, languageId: "", version: 1 } } });
    return this;
  }

  ask(method: string, params: object = {}): unknown {
    const textDocument = { uri: this.opened?.uri };
    return this.send({ id: 1, method: `textDocument/${method}`, params: { textDocument, ...params } });
  }

  tokens(): Token[] {
    const numbers = (this.ask("semanticTokens/full") as SemanticTokens | null)?.data ?? [];
    const tokens: Token[] = [];
    for (let at = 0, line = 0, character = 0; at < numbers.length; at += 5) {
      const [down, right, length, type] = numbers.slice(at, at + 4);
      [line, character] = [line + down, (down > 0 ? 0 : character) + right];
      tokens.push({ line, character, length, type: this.legend.tokenTypes[type] });
    }
    return tokens;
  }

  review(): Review {
    const range = { start: { line: 0, character: 0 }, end: { line: 2 ** 30, character: 0 } };
    const fixes = (this.ask("codeAction", { range }) ?? []) as CodeAction[];
    return { diagnostics: this.diagnostics, fixes, tokens: this.tokens() };
  }
}

let forEditor: Client | undefined;
let forListings: Client | undefined;

/** A request of the protocol, such as `hover`, about one of the tabs. */
export function ask(tabs: Tab[], tab: Tab, method: string, params: object): unknown {
  return (forEditor ??= new Client()).open(tabs, tab).ask(method, params);
}

export function review(tabs: Tab[], tab: Tab): Review {
  return (forEditor ??= new Client()).open(tabs, tab).review();
}

/** For text that is only shown. It leaves the editor's analysis in place. */
export function highlight(tab: Tab): Token[] {
  return (forListings ??= new Client()).open([], tab).tokens();
}
