"use strict";

const assert = require("node:assert/strict");
const { readFileSync } = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { contributes } = require("../package.json");

/** @param {string} relativePath */
const read = (relativePath) => readFileSync(path.join(__dirname, "..", relativePath), "utf8");

const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")))
    .then(() => oniguruma),
  async loadGrammar(scopeName) {
    const entry = contributes.grammars.find((grammar) => grammar.scopeName === scopeName);
    return entry && textmate.parseRawGrammar(read(entry.path), entry.path);
  },
});

/**
 * Asserts the innermost scope of every character of each piece, where it first occurs.
 * @param {string} language
 * @param {string} source
 * @param {Record<string, string>} expected Scopes without the language's suffix; `source` is plain text.
 */
async function assertScopes(language, source, expected) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  assert.ok(grammar);
  let state = textmate.INITIAL;
  const scopes = source.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    return `${line}\n`.split("").map((_, at) => tokens.findLast((token) => token.startIndex <= at)?.scopes.at(-1));
  });
  for (const [piece, scope] of Object.entries(expected)) {
    const start = source.indexOf(piece);
    assert.notEqual(start, -1, piece);
    assert.deepEqual([...new Set(scopes.slice(start, start + piece.length))], [`${scope}.${language}`], piece);
  }
}

test("a Ratpas program", () =>
  assertScopes(
    "ratpas",
    `(*$free*)
     IF ready and p↑.size < 1.5e3 { show (nil) } // to the end
     import stacks
     p = var array [10..20] of integer
     greet = { writeln ('hello') }`,
    {
      "(*$free*)": "keyword.control.directive",
      IF: "keyword.control",
      ready: "source",
      and: "keyword.operator.word",
      "↑": "keyword.operator",
      "1.5e3": "constant.numeric",
      show: "entity.name.function",
      nil: "constant.language",
      "// to the end": "comment.line.double-slash",
      import: "keyword.control.import",
      stacks: "entity.name.namespace",
      var: "storage.modifier",
      array: "storage.type",
      10: "constant.numeric",
      "..": "keyword.operator",
      integer: "support.type",
      greet: "entity.name.function",
      writeln: "support.function",
      "'hello'": "string.quoted.single",
    },
  ));

test("names that look like keywords stay plain", () =>
  assertScopes("ratpas", "begin := if_only + éif + x1\nimport := 2", {
    begin: "source",
    if_only: "source",
    éif: "source",
    x1: "source",
    import: "source",
  }));

test("comments span lines and strings do not", () =>
  assertScopes("ratpas", "name (* don't\nwhile *) skip 'it''s (* open\nabort", {
    name: "source",
    "while *)": "comment.block",
    skip: "keyword.control",
    "''": "constant.character.escape",
    "(* open": "string.quoted.single",
    abort: "keyword.control",
  }));

for (const [language, file] of [
  ["ratpas", "grammar.pest"],
  ["pascal", "src/syntax/grammars/fpc.pest"],
]) {
  test(`every reserved word of ${file} is highlighted`, async () => {
    const rule = /^reserved = _\{[^]*?^\}/m.exec(read(`../../${file}`))?.[0] ?? "";
    const words = [...rule.matchAll(/\^"(\w{2,})"/g)].map(([, word]) => word);
    const grammar = await registry.loadGrammar(`source.${language}`);
    assert.ok(grammar && words.length > 0);
    const isPlain = (/** @type {string} */ word) => grammar.tokenizeLine(word, null).tokens[0].scopes.length === 1;
    assert.deepEqual(words.filter(isPlain), []);
  });
}

test("the additions to Ratpas, which are not reserved", () =>
  assertScopes("ratpas", "if done break\nname = var string\nexit = var int64", {
    break: "keyword.control",
    string: "support.type",
    exit: "source",
    int64: "support.type",
  }));

test("Free Pascal", () =>
  assertScopes("pascal", "{$mode objfpc} procedure Greet; { a { b } c *) } begin // it's\nx := $FF shl #13 end;", {
    "{$mode objfpc}": "keyword.control.directive",
    Greet: "entity.name.function",
    "{ a { b } c *) }": "comment.block",
    begin: "keyword.control",
    "// it's": "comment.line.double-slash",
    $FF: "constant.numeric",
    shl: "keyword.operator.word",
    "#13": "constant.character",
  }));

test("a Clang function", () =>
  assertScopes("clang", "FUNCTION Twice (N); BEGIN RETURN 2 * N END;", {
    Twice: "entity.name.function",
    RETURN: "keyword.control",
    2: "constant.numeric",
  }));
