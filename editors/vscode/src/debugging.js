"use strict";

const path = require("node:path");
const vscode = require("vscode");
const { executable, rulesFlag, savedProgram } = require("./commands");

/**
 * Without a launch.json, F5 gives a configuration with no type, and means the active file.
 *
 * @param {vscode.WorkspaceFolder | undefined} _folder
 * @param {vscode.DebugConfiguration} configuration
 * @returns {Promise<vscode.DebugConfiguration | undefined>}
 */
async function resolveDebugConfiguration(_folder, configuration) {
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

function registerDebugger() {
  return vscode.Disposable.from(
    vscode.debug.registerDebugConfigurationProvider("ratpas", { resolveDebugConfiguration }),
    vscode.debug.registerDebugAdapterDescriptorFactory("ratpas", { createDebugAdapterDescriptor }),
  );
}

module.exports = { registerDebugger };
