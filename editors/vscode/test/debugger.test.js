"use strict";

// Drives `ratpas dap` with the client that Microsoft publishes for testing adapters.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, test } = require("node:test");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const executable = process.env.RATPAS ?? path.join(__dirname, "../../../target/debug/ratpas");
const folder = fs.mkdtempSync(path.join(os.tmpdir(), "ratpas-"));
const program = path.join(folder, "shares.pas");
fs.writeFileSync(
  program,
  `var people, i: integer;
begin
  people := 2;
  for i := 1 to 2 do
    people := people - 1;
  writeln('sharing');
  writeln(10 div people)
end.`,
);
after(() => fs.rmSync(folder, { recursive: true }));
const threadId = 1;

/** @param {import("node:test").TestContext} context */
async function started(context) {
  const client = new DebugClient(executable, "dap", "ratpas");
  await client.start();
  context.after(() => client.stop());
  return client;
}

test("a breakpoint is hit, and the variables are there", async (context) => {
  const client = await started(context);
  await client.hitBreakpoint({ program }, { path: program, line: 5 });
  const [frame] = (await client.stackTraceRequest({ threadId })).body.stackFrames;
  const [scope] = (await client.scopesRequest({ frameId: frame.id })).body.scopes;
  const { variables } = (await client.variablesRequest(scope)).body;
  assert.deepEqual(
    variables.map(({ name, value }) => `${name} = ${value}`),
    ["people = 2", "i = 1"],
  );
  await Promise.all([client.stepBackRequest({ threadId }), client.assertStoppedLocation("step", { line: 4 })]);
});

test("an error leads back to the statement that caused it", async (context) => {
  const client = await started(context);
  await Promise.all([
    client.configurationSequence(),
    client.launch({ program }),
    client.assertOutput("stdout", "sharing\n"),
    client.assertStoppedLocation("exception", { path: program, line: 7 }),
  ]);
  const { dataId } = (await client.dataBreakpointInfoRequest({ name: "people" })).body;
  assert.ok(dataId);
  await client.setDataBreakpointsRequest({ breakpoints: [{ dataId }] });
  await Promise.all([
    client.reverseContinueRequest({ threadId }),
    client.assertStoppedLocation("data breakpoint", { line: 5 }),
  ]);
  assert.equal((await client.evaluateRequest({ expression: "people * 10" })).body.result, "10");
});
