import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after, test } from "node:test";

import { findBinary, type Places } from "../src/binary";

const root = mkdtempSync(path.join(tmpdir(), "calint-binary-"));
after(() => {
  rmSync(root, { recursive: true });
});

function file(name: string, mode = 0o755): string {
  const whole = path.join(root, name);
  mkdirSync(path.dirname(whole), { recursive: true });
  writeFileSync(whole, "", { mode });
  return whole;
}

const [packed, installed, local] = [file("packed/bin/calint"), file("usr/calint"), file("work/tools/calint")];

function find(places: Partial<Places>): string {
  const searchPath = [path.join(root, "none"), path.dirname(installed)].join(path.delimiter);
  const found = findBinary({ setting: "", extensionFolder: root, trustedFolder: undefined, searchPath, ...places });
  return "path" in found ? found.path : found.error;
}

test("the setting comes first, then the package, then PATH", () => {
  const extensionFolder = path.join(root, "packed");
  assert.equal(find({ setting: local, extensionFolder }), local);
  assert.equal(find({ setting: "calint", extensionFolder }), installed);
  assert.equal(find({ extensionFolder }), packed);
  assert.equal(find({}), installed);
  assert.match(find({ searchPath: "" }), /not on PATH.*calint\.path/);
});

test("a wrong setting is named, and nothing takes its place", () => {
  for (const setting of [path.join(root, "gone"), root, file("text/calint", 0o644), "calint-2"]) {
    assert.ok(find({ setting }).startsWith(`calint.path is "${setting}", but there is no such program`));
  }
});

test("only a trusted folder can supply the binary", () => {
  for (const setting of ["tools/calint", "${workspaceFolder}/tools/calint"]) {
    assert.equal(find({ setting, trustedFolder: path.join(root, "work") }), local);
    assert.match(find({ setting }), /needs a trusted workspace/);
  }
  assert.match(find({ searchPath: path.relative(".", path.dirname(local)) }), /not on PATH/);
});
