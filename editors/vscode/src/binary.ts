// Finding the calint binary. Nothing here needs VS Code, so that plain tests can run it.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";

export interface Places {
  /** The value of `calint.path`. */
  setting: string;
  extensionFolder: string;
  /** Left out if there is none, or if it is not trusted. */
  trustedFolder: string | undefined;
  /** The value of PATH. */
  searchPath: string;
}

export type Binary = { path: string } | { error: string };

const SUFFIX = process.platform === "win32" ? ".exe" : "";

export function findBinary(places: Places): Binary {
  const setting = places.setting.trim();
  if (setting !== "") {
    return fromSetting(setting, places);
  }
  const found = program(path.join(places.extensionFolder, "bin", "calint")) ?? onPath("calint", places);
  return found === undefined
    ? { error: "calint is not on PATH, so calendars are not checked. Install it, or set calint.path to the binary." }
    : { path: found };
}

/** A setting that is wrong is an error: another binary in its place would be a surprise. */
function fromSetting(setting: string, places: Places): Binary {
  const given = setting.replace(/^~(?=[/\\])/, homedir).replace(/^\$\{workspaceFolder\}/, ".");
  let found: string | undefined;
  if (path.isAbsolute(given)) {
    found = program(given);
  } else if (path.basename(given) === given) {
    found = onPath(given, places);
  } else if (places.trustedFolder === undefined) {
    return { error: `calint.path is the relative path "${setting}", which needs a trusted workspace folder.` };
  } else {
    found = program(path.resolve(places.trustedFolder, given));
  }
  return found === undefined
    ? { error: `calint.path is "${setting}", but there is no such program, so calendars are not checked.` }
    : { path: found };
}

/** Relative entries are skipped, as they would let the open folder supply the binary. */
function onPath(name: string, places: Places): string | undefined {
  const folders = places.searchPath.split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => program(path.join(folder, name))).find((found) => found !== undefined);
}

function program(file: string): string | undefined {
  return [file + SUFFIX, file].find(isExecutable);
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
