"use strict";

const path = require("node:path");
const vscode = require("vscode");
const { LANGUAGES, executable, rulesFlag, savedProgram } = require("./commands");

/**
 * Without a launch.json, F5 gives a configuration with no type, and means the active file.
 *
 * @param {vscode.WorkspaceFolder | undefined} _folder
 * @param {vscode.DebugConfiguration} configuration
 * @returns {Promise<vscode.DebugConfiguration | undefined>}
 */
async function resolveDebugConfiguration(_folder, configuration) {
  if (!executable()) return undefined;
  if (configuration.type) return configuration;
  const program = await savedProgram();
  if (!program) return undefined;
  const { fileName, languageId } = program;
  const name = path.basename(fileName);
  // The Debug Console would hide the terminal, in which the program may be waiting for input.
  const defaults = { type: "ratpas", request: "launch", name, internalConsoleOptions: "neverOpen" };
  return { ...configuration, ...defaults, program: fileName, lang: languageId };
}

/** @param {vscode.DebugSession} session */
function createDebugAdapterDescriptor(session) {
  const command = executable();
  const cwd = session.workspaceFolder?.uri.fsPath;
  return command ? new vscode.DebugAdapterExecutable(command, ["dap", ...rulesFlag()], { cwd }) : undefined;
}

/**
 * A hover shows the variable up to the word under the pointer, such as `list^.items[i].name`.
 *
 * @param {vscode.TextDocument} document
 * @param {vscode.Position} position
 */
function provideEvaluatableExpression(document, position) {
  const word = document.getWordRangeAtPosition(position, /[\p{L}_][\p{L}\d_]*/u);
  if (!word) return undefined;
  const before = document.lineAt(position).text.slice(0, word.start.character);
  const owners = /([\p{L}_][\p{L}\d_]*( ?\[[^[\]]*\]|\^)*\.)*$/u.exec(before);
  return new vscode.EvaluatableExpression(word.with(word.start.with({ character: owners?.index })));
}

/**
 * Otherwise what is typed for the program would go into its source.
 *
 * @param {vscode.DebugSessionCustomEvent} event
 */
function focusTerminalForInput({ event }) {
  const { activeTerminal, terminals } = vscode.window;
  if (event !== "ratpasNeedsInput") return;
  [activeTerminal, ...terminals].find((terminal) => terminal?.name === "Ratpas")?.show();
}

function registerDebugger() {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider("ratpas", { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory("ratpas", { createDebugAdapterDescriptor }),
    vscode.debug.onDidReceiveDebugSessionCustomEvent(focusTerminalForInput),
    vscode.languages.registerEvaluatableExpressionProvider(LANGUAGES, { provideEvaluatableExpression }),
  );
}

module.exports = { registerDebugger };
