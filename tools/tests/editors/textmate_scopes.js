// Usage: node textmate_scopes.js GRAMMAR FILE
// Prints, for each line of the file, the scope that VS Code's engine gives each character.

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";

const [grammarFile, file] = process.argv.slice(2);
const wasm = createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm");
await oniguruma.loadWASM(readFileSync(wasm));

const raw = textmate.parseRawGrammar(readFileSync(grammarFile, "utf8"), grammarFile);
const registry = new textmate.Registry({ onigLib: oniguruma, loadGrammar: async () => raw });
const grammar = await registry.loadGrammar(raw.scopeName);

const lines = [];
let state = textmate.INITIAL;
for (const line of readFileSync(file, "utf8").split("\n")) {
  const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
  state = ruleStack;
  lines.push(
    tokens.flatMap(({ startIndex, endIndex, scopes }) =>
      [...line.slice(startIndex, endIndex)].map(() => scopes.at(-1)),
    ),
  );
}
console.log(JSON.stringify(lines));
