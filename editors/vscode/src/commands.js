"use strict";

const { execFile } = require("node:child_process");
const path = require("node:path");
const vscode = require("vscode");

/** Each language id is also a value of `--lang`. */
const LANGUAGES = ["ratpas", "pascal", "clang"];

function executable() {
  return vscode.workspace.getConfiguration("ratpas").get("path", "") || "ratpas";
}

/** Saves the active program, and the Ratpas files that it might import. */
async function savedProgram() {
  const program = vscode.window.activeTextEditor?.document;
  if (!program || !LANGUAGES.includes(program.languageId) || program.uri.scheme !== "file") {
    vscode.window.showErrorMessage("Open a Ratpas, Pascal or Clang file, or save this text as one.");
    return undefined;
  }
  const folder = path.dirname(program.fileName);
  const importable = vscode.workspace.textDocuments.filter(
    ({ uri, languageId, fileName }) =>
      uri.scheme === "file" && languageId === "ratpas" && path.dirname(fileName) === folder,
  );
  for (const document of [program, ...importable]) {
    if (document.isDirty && !(await document.save())) return undefined;
  }
  return program;
}

async function run() {
  const program = await savedProgram();
  if (!program) return;
  const file = program.fileName;
  // No shell stands between, so no path needs quoting.
  const execution = new vscode.ProcessExecution(executable(), ["run", "--lang", program.languageId, file], {
    cwd: path.dirname(file),
  });
  const scope = vscode.workspace.getWorkspaceFolder(program.uri) ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: "ratpas", file }, scope, path.basename(file), "ratpas", execution, []);
  // The program may be waiting for input.
  task.presentationOptions = { focus: true, clear: true };
  await vscode.tasks.executeTask(task);
}

/** @param {vscode.OutputChannel} messages */
async function translate(messages) {
  const program = await savedProgram();
  if (!program) return;
  const command = executable();
  const args = ["translate", "--lang", program.languageId, program.fileName];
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

module.exports = { LANGUAGES, executable, run, translate };
