import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";

import * as oniguruma from "vscode-oniguruma";
import { INITIAL, parseRawGrammar, Registry } from "vscode-textmate";

const FILE = "syntaxes/icalendar.json";
const registry = new Registry({
  onigLib: oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"))).then(() => oniguruma),
  loadGrammar: () => Promise.resolve(parseRawGrammar(readFileSync(FILE, "utf8"), FILE)),
});

const LETTERS: [scope: string, letter: string][] = [
  ["keyword.control", "K"],
  ["entity.name.type", "C"],
  ["entity.name.tag", "N"],
  ["entity.other.attribute-name", "p"],
  ["string", "s"],
  ["constant.character.escape", "e"],
  ["constant.numeric", "9"],
  ["meta.value", "v"],
];

/** A letter for the innermost scope of each character, leaving out the space of a fold. */
async function painted(lines: string[]): Promise<string> {
  const grammar = await registry.loadGrammar("source.icalendar");
  assert.ok(grammar);
  let [state, letters] = [INITIAL, ""];
  for (const line of lines) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (let at = /^[ \t]/.test(line) ? 1 : 0; at < line.length; at++) {
      const scope = tokens.findLast((token) => token.startIndex <= at)?.scopes.at(-1);
      letters += LETTERS.find(([start]) => scope?.startsWith(start))?.[1] ?? ".";
    }
  }
  return letters;
}

// The last number is the first place where a fold changes nothing. A name that is cut in two is
// still a name, but no longer tells the type of the value.
const CASES: [line: string, letters: string, firstFold: number][] = [
  [
    'ATTENDEE;CN="a;b:c";ROLE=CHAIR,X:mailto:a;b',
    "NNNNNNNN.pp.sssssss.pppp.sssss.s.vvvvvvvvvv",
    1,
  ],
  [String.raw`SUMMARY:a\, b\\n END:c`, "NNNNNNN.veevveevvvvvvv", 1],
  ["DUE;TZID=A/B:20260105T100000", "NNN.pppp.sss.999999999999999", 3],
  ["RRULE:FREQ=DAILY;BYDAY=MO,TU", "NNNNN.pppp.99999.ppppp.99.99", 5],
  ["begin:VEVENT", "KKKKK.CCCCCC", 5],
];

test("a fold anywhere leaves the colours as they are", async () => {
  for (const [line, letters, firstFold] of CASES) {
    assert.equal(await painted([line]), letters);
    for (let at = 1; at < line.length; at++) {
      const folded = await painted([line.slice(0, at), (at % 2 ? " " : "\t") + line.slice(at)]);
      const asText = "N".repeat(firstFold) + letters.slice(firstFold, line.indexOf(":") + 1);
      assert.equal(at < firstFold ? folded.slice(0, asText.length) : folded, at < firstFold ? asText : letters);
    }
  }
});

test("an unfinished line does not colour the next", async () => {
  for (const broken of ['A;B="c', "A;B", "A:b\\", "RRULE:FREQ=", "BEGIN", ""]) {
    assert.equal((await painted([broken, "UID:a"])).slice(broken.length), "NNN.v");
  }
});
