// A code-server of its own with the packed extension installed, and a browser that shows it.

import assert from "node:assert/strict";
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import type { TestContext } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { chromium, type Browser, type Locator, type Page } from "playwright-core";

/** Only keeps a failing test from hanging. */
const PATIENCE_MS = 90_000;

export function given(name: string): string {
  const value = process.env[name];
  assert.ok(value, `${name} is not set; start the tests with test/run`);
  return value;
}

/** Tries again until the check passes, as the editor answers in its own time. */
export async function eventually(check: () => unknown): Promise<void> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
    }
    await sleep(200);
  }
}

export interface Setup {
  /** The workspace's files, by relative path. */
  files: Record<string, string>;
  settings: Record<string, unknown>;
  workspaceSettings?: (folder: string) => Record<string, unknown>;
  /** The server's PATH. */
  searchPath: string;
}

function write(file: string, text: string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
}

function addressOf(server: ChildProcess): Promise<string> {
  return new Promise((resolve, reject) => {
    let output = "";
    server.stdout?.on("data", (chunk: Buffer) => {
      output += chunk.toString();
      const address = /listening on (http:\/\/127\.0\.0\.1:\d+\/)/.exec(output)?.[1];
      if (address !== undefined) {
        resolve(address);
      }
    });
    server.on("exit", () => {
      reject(new Error(`code-server ended:\n${output}`));
    });
  });
}

export class Workbench {
  private hasFailed = false;

  private constructor(
    readonly page: Page,
    readonly folder: string,
    private readonly address: string,
    private readonly browser: Browser,
    private readonly server: ChildProcess,
  ) {}

  static async start(setup: Setup): Promise<Workbench> {
    const root = mkdtempSync(path.join(tmpdir(), "calint-vscode-"));
    const folder = path.join(root, "calendars");
    for (const [name, text] of Object.entries(setup.files)) {
      write(path.join(folder, name), text);
    }
    write(path.join(folder, ".vscode/settings.json"), JSON.stringify(setup.workspaceSettings?.(folder) ?? {}));
    const quiet = {
      "workbench.startupEditor": "none",
      "files.autoSave": "off",
      "editor.minimap.enabled": false,
      "extensions.autoCheckUpdates": false,
      "security.workspace.trust.startupPrompt": "never",
    };
    write(path.join(root, "data/User/settings.json"), JSON.stringify({ ...quiet, ...setup.settings }));
    // Extensions get the PATH of a login shell.
    write(path.join(root, ".profile"), `export PATH='${setup.searchPath}'\n`);
    // An empty gallery keeps the editor off the network.
    const env = { HOME: root, SHELL: "/bin/sh", PATH: "/usr/bin:/bin", EXTENSIONS_GALLERY: "{}" };
    const command = [given("CODE_SERVER"), "--user-data-dir", path.join(root, "data")];
    execFileSync(process.execPath, [...command, "--install-extension", given("VSIX")], { env });
    const options = ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check"];
    const browser = await chromium.launch({ executablePath: given("CHROMIUM"), args: ["--disable-gpu"] });
    const page = await browser.newPage({ viewport: { width: 1280, height: 860 } });
    page.setDefaultTimeout(PATIENCE_MS);
    const server = spawn(process.execPath, [...command, ...options], { env, detached: true });
    return new Workbench(page, folder, await addressOf(server), browser, server);
  }

  async stop(): Promise<void> {
    await this.browser.close();
    assert.ok(this.server.pid);
    // Its extension hosts are in its process group.
    process.kill(-this.server.pid, "SIGKILL");
    await once(this.server, "exit");
    rmSync(path.dirname(this.folder), { recursive: true, maxRetries: 5 });
  }

  /** A subtest that leaves a picture of the editor if it fails. Later ones build on it, and are then skipped. */
  async step(t: TestContext, name: string, body: () => Promise<void>): Promise<void> {
    await t.test(name, { skip: this.hasFailed }, () =>
      body().catch(async (error: unknown) => {
        this.hasFailed = true;
        const picture = path.join(tmpdir(), `calint-${name.replace(/\W+/g, "-")}.png`);
        await this.page.screenshot({ path: picture });
        throw new Error(`the editor then looked like ${picture}`, { cause: error });
      }),
    );
  }

  async load(): Promise<void> {
    await this.page.goto(`${this.address}?folder=${this.folder}`);
  }

  /** From the Explorer, as the only open editor. */
  async open(name: string): Promise<void> {
    await this.page.getByRole("treeitem", { name, exact: true }).waitFor();
    await this.page.keyboard.press("Escape");
    await this.run("View: Close All Editor Groups");
    await this.page.getByRole("treeitem", { name, exact: true }).dblclick();
    await this.page.locator(`.monaco-editor.focused[data-uri$="${name}"]`).waitFor();
  }

  async run(command: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(`>${command}`);
    await this.page.locator(".quick-input-list .label-name", { hasText: new RegExp(`^${command}$`) }).click();
  }

  problem(text: string): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text });
  }

  /** Goes to a finding from Problems, and picks one of its quick fixes. */
  async quickFix(finding: string, title: string): Promise<void> {
    await this.problem(finding).locator(".marker-message-line").first().dblclick();
    await this.page.locator(".monaco-editor.focused").waitFor();
    await this.page.keyboard.press("Control+.");
    const action = this.page.locator(".action-widget .monaco-list-row.action", { hasText: title });
    await action.waitFor();
    // The list ignores clicks until the mouse has moved.
    await action.hover({ force: true });
    await action.click();
  }

  async suggestion(label: string): Promise<void> {
    await this.page.locator(".suggest-widget.visible .monaco-list-row", { hasText: label }).first().click();
  }

  /** What the editors show, with their inlay hints. */
  async shown(): Promise<string> {
    const lines = await this.page.locator(".editor-instance .view-line").allTextContents();
    return lines.join("\n").replace(/[\u00a0\u200a]/g, " ");
  }

  async shows(pattern: RegExp): Promise<void> {
    await eventually(async () => {
      assert.match(await this.shown(), pattern);
    });
  }

  addFile(name: string, text: string): void {
    write(path.join(this.folder, name), text);
  }

  onDisk(name: string): string {
    return readFileSync(path.join(this.folder, name), "utf8");
  }

  async save(): Promise<void> {
    await this.page.locator(".tab.active.dirty").waitFor();
    await this.page.keyboard.press("Control+s");
    await this.page.locator(".tab.active.dirty").waitFor({ state: "detached" });
  }
}
