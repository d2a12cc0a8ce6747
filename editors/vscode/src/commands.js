"use strict";

const { execFile } = require("node:child_process");
const path = require("node:path");
const vscode = require("vscode");
const { bundled, locate } = require("./locate");

/** Each language id is also a value of `--lang`. */
const LANGUAGES = ["ratpas", "pascal", "clang"];

/** The absolute path of `ratpas`. If there is none, the user is told. */
function executable() {
  const setting = vscode.workspace.getConfiguration("ratpas").get("path", "");
  const workspace = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  const { platform, env } = process;
  const name = setting || "ratpas";
  const own = setting ? undefined : bundled(path.dirname(__dirname), platform);
  const found = own ?? locate(name, { workspace, searchPath: env.PATH, platform });
  if (!found) vscode.window.showErrorMessage(`Cannot find "${name}". Install it, or set ratpas.path.`);
  return found;
}

/** The flag that the setting `ratpas.rules` stands for. Without it the environment decides, or the file. */
function rulesFlag() {
  const rules = vscode.workspace.getConfiguration("ratpas").get("rules", "auto");
  return rules === "auto" ? [] : [`--rules=${rules}`];
}

/**
 * Saves a program, and the files that it might import.
 *
 * @param {vscode.Uri} [uri] What a button belongs to. The command palette means the active editor.
 */
async function savedProgram(uri) {
  const program = uri ? await vscode.workspace.openTextDocument(uri) : vscode.window.activeTextEditor?.document;
  if (!program || !LANGUAGES.includes(program.languageId) || program.uri.scheme !== "file") {
    vscode.window.showErrorMessage("Open a Ratpas, Pascal or Clang file, or save this text as one.");
    return undefined;
  }
  const folder = path.dirname(program.fileName);
  const importable = vscode.workspace.textDocuments.filter(
    ({ uri, languageId, fileName }) =>
      uri.scheme === "file" && languageId === program.languageId && path.dirname(fileName) === folder,
  );
  for (const document of [program, ...importable]) {
    if (document.isDirty && !(await document.save())) return undefined;
  }
  return program;
}

/** @param {vscode.Uri} [uri] */
async function run(uri) {
  const program = await savedProgram(uri);
  const command = program && executable();
  if (!program || !command) return;
  const file = program.fileName;
  const args = ["run", "--lang", program.languageId, ...rulesFlag(), file];
  // No shell stands between, so no path needs quoting.
  const execution = new vscode.ProcessExecution(command, args, { cwd: path.dirname(file) });
  const scope = vscode.workspace.getWorkspaceFolder(program.uri) ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: "ratpas", file }, scope, path.basename(file), "ratpas", execution, []);
  // The program may be waiting for input.
  task.presentationOptions = { focus: true, clear: true };
  await vscode.tasks.executeTask(task);
}

/**
 * @param {vscode.OutputChannel} messages
 * @param {vscode.Uri} [uri]
 */
async function translate(messages, uri) {
  const program = await savedProgram(uri);
  const command = program && executable();
  if (!program || !command) return;
  const args = ["translate", "--lang", program.languageId, ...rulesFlag(), program.fileName];
  /** @type {{error: Error | null, stdout: string, stderr: string}} */
  const { error, stdout, stderr } = await new Promise((resolve) => {
    execFile(command, args, { maxBuffer: Infinity }, (error, stdout, stderr) => resolve({ error, stdout, stderr }));
  });
  if (!error) {
    const pascal = await vscode.workspace.openTextDocument({ language: "pascal", content: stdout });
    await vscode.window.showTextDocument(pascal, vscode.ViewColumn.Beside);
  } else if (stderr) {
    messages.replace(stderr);
    messages.show(true);
  } else {
    vscode.window.showErrorMessage(`Cannot run "${command}" (${error.message}). Check the setting ratpas.path.`);
  }
}

module.exports = { LANGUAGES, executable, rulesFlag, run, savedProgram, translate };
