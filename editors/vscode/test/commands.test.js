"use strict";

const assert = require("node:assert/strict");
const fs = require("node:fs");
const Module = require("node:module");
const os = require("node:os");
const path = require("node:path");
const { after, test } = require("node:test");
const { bundled, locate } = require("../src/locate");

const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "ratpas-")));
const [installed, workspace] = ["installed", "workspace"].map((name) => path.join(root, name));
for (const folder of [installed, workspace]) {
  fs.mkdirSync(folder);
  for (const name of ["ratpas", "ratpas.exe"]) fs.writeFileSync(path.join(folder, name), "", { mode: 0o755 });
}
process.chdir(workspace);
after(() => {
  process.chdir(__dirname);
  fs.rmSync(root, { recursive: true });
});

test("a bare name is never a file of the workspace", () => {
  const searchPath = ["", ".", installed].join(path.delimiter);
  assert.equal(locate("ratpas", { workspace, searchPath, platform: "linux" }), path.join(installed, "ratpas"));
  assert.equal(locate("ratpas", { workspace, searchPath, platform: "win32" }), path.join(installed, "ratpas.exe"));
  assert.equal(locate("ratpas", { workspace, searchPath: ".", platform: "win32" }), undefined);
});

test("a path is taken as given, or from the workspace", () => {
  const expected = path.join(installed, "ratpas");
  assert.equal(locate(expected, { platform: "linux" }), expected);
  assert.equal(locate("../installed/ratpas", { workspace, platform: "linux" }), expected);
  assert.equal(locate("./ratpas", { platform: "linux" }), undefined);
});

test("the extension's own executable is found, and made runnable", () => {
  const own = path.join(root, "bin", "ratpas");
  fs.mkdirSync(path.dirname(own));
  fs.writeFileSync(own, "", { mode: 0o644 });
  assert.equal(bundled(root, "linux"), own);
  fs.accessSync(own, fs.constants.X_OK);
  assert.equal(bundled(root, "win32"), undefined);
});

/** @param {string} name */
function documentNamed(name) {
  const fileName = path.join(workspace, name);
  return { fileName, languageId: "ratpas", uri: { scheme: "file", fsPath: fileName } };
}

/** @type {string[][]} */
const commandLines = [];
const mockEditor = {
  ProcessExecution: class {
    /**
     * @param {string} command
     * @param {string[]} args
     */
    constructor(command, args) {
      commandLines.push([command, ...args]);
    }
  },
  Task: class {},
  TaskScope: {},
  tasks: { executeTask() {} },
  window: { activeTextEditor: { document: documentNamed("active.rat") } },
  workspace: {
    textDocuments: [],
    getConfiguration: () => new Map(Object.entries({ path: "ratpas", rules: "fpc" })),
    getWorkspaceFolder() {},
    /** @param {{fsPath: string}} uri */
    openTextDocument: async (uri) => documentNamed(path.basename(uri.fsPath)),
  },
};

test("Run takes the file that it is given, or else the active one", async (context) => {
  const load = Module.prototype.require;
  /**
   * @this {Module}
   * @param {string} name
   */
  function loadWithMock(name) {
    return name === "vscode" ? mockEditor : load.call(this, name);
  }
  context.mock.method(Module.prototype, "require", loadWithMock);
  process.env.PATH = installed;
  const { run } = require("../src/commands");
  await run(/** @type {import("vscode").Uri} */ (documentNamed("clicked.rat").uri));
  await run();
  const start = [path.join(installed, "ratpas"), "run", "--lang", "ratpas", "--rules=fpc"];
  assert.deepEqual(
    commandLines,
    ["clicked.rat", "active.rat"].map((name) => [...start, path.join(workspace, name)]),
  );
});
