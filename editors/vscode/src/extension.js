"use strict";

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { LANGUAGES, executable, rulesFlag, run, translate } = require("./commands");
const { registerDebugger } = require("./debugging");

/** @type {LanguageClient | undefined} */
let client;
/** Starts and stops wait for one another, so that quick changes of the setting leave one server. */
let lastTransition = Promise.resolve();

/** @param {vscode.OutputChannel} outputChannel */
async function restartServer(outputChannel) {
  await stopServer();
  const command = executable();
  if (!command) return;
  const documentSelector = LANGUAGES.flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ language, scheme })),
  );
  const args = ["lsp", ...rulesFlag()];
  client = new LanguageClient("ratpas", "Ratpas", { command, args }, { documentSelector, outputChannel });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot start "${command} lsp". Check the setting ratpas.path.`);
  }
}

async function stopServer() {
  // A server that does not answer is ended by the client, which is all that is wanted here.
  if (client?.isRunning()) await client.stop().catch(() => {});
  client = undefined;
}

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  const outputChannel = vscode.window.createOutputChannel("Ratpas");
  const restart = () => (lastTransition = lastTransition.then(() => restartServer(outputChannel)));
  context.subscriptions.push(
    outputChannel,
    registerDebugger(),
    vscode.commands.registerCommand("ratpas.run", run),
    vscode.commands.registerCommand("ratpas.translate", (uri) => translate(outputChannel, uri)),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("ratpas")) restart();
    }),
  );
  restart();
}

function deactivate() {
  return lastTransition.then(stopServer);
}

module.exports = { activate, deactivate };
