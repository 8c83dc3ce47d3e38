// Starting and stopping `calint lsp`.

import * as vscode from "vscode";
import { LanguageClient, type Middleware } from "vscode-languageclient/node";

import { findBinary } from "./binary";

const LANGUAGES = ["icalendar", "xcal", "jcal"];

export function isCalendar(document: vscode.TextDocument): boolean {
  return LANGUAGES.includes(document.languageId);
}

export class Server {
  private current: Promise<LanguageClient | undefined> = Promise.resolve(undefined);
  private readonly output = vscode.window.createOutputChannel("calint");

  constructor(
    private readonly extensionFolder: string,
    private readonly middleware: Middleware,
  ) {}

  /** The running client, if there is one once any restart is over. */
  async client(): Promise<LanguageClient | undefined> {
    const client = await this.current;
    return client?.isRunning() ? client : undefined;
  }

  /** A request about a calendar, which the server answers from the text in the editor. */
  async ask<T>(method: string, calendar: vscode.Uri, params: object): Promise<T> {
    const client = await this.client();
    if (client === undefined) {
      throw new Error('calint is not running. "calint: Restart the Server" tells why.');
    }
    const uri = client.code2ProtocolConverter.asUri(calendar);
    return client.sendRequest<T>(method, { textDocument: { uri }, ...params });
  }

  async restart(): Promise<void> {
    this.current = this.stop().then(() => this.start());
    await this.current;
  }

  async stop(): Promise<void> {
    const client = await this.client();
    await client?.dispose().catch((error: unknown) => {
      this.output.appendLine(`calint did not stop in order: ${String(error)}`);
    });
  }

  private async start(): Promise<LanguageClient | undefined> {
    const binary = findBinary({
      // In an untrusted workspace, VS Code leaves the workspace's value out: see restrictedConfigurations.
      setting: vscode.workspace.getConfiguration("calint").get("path", ""),
      extensionFolder: this.extensionFolder,
      trustedFolder: vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined,
      searchPath: process.env.PATH ?? "",
    });
    if ("error" in binary) {
      void this.complain(binary.error);
      return undefined;
    }
    this.output.appendLine(`Starting ${binary.path} lsp`);
    const client = new LanguageClient(
      "calint",
      { command: binary.path, args: ["lsp"] },
      {
        // Not the old versions that a diff shows, whose findings would fill Problems a second time.
        documentSelector: ["file", "untitled"].flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language }))),
        outputChannel: this.output,
        middleware: this.middleware,
      },
    );
    try {
      await client.start();
      return client;
    } catch (error) {
      void this.complain(`"${binary.path} lsp" did not start: ${String(error)}`);
      return undefined;
    }
  }

  private async complain(message: string): Promise<void> {
    this.output.appendLine(message);
    const choice = await vscode.window.showErrorMessage(message, "Open Settings", "Try Again");
    if (choice === "Open Settings") {
      await vscode.commands.executeCommand("workbench.action.openSettings", "calint.path");
    } else if (choice === "Try Again") {
      await this.restart();
    }
  }
}
