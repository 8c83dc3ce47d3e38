// calint in VS Code. docs/editors.md describes what it offers.

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

import { registerFixes, switchLineEndings } from "./fixes";
import { registerOccurrences } from "./occurrences";
import { linkToRule, registerRulePages } from "./rules";
import { Server } from "./server";

const middleware: Middleware = {
  async provideDiagnostics(document, previousResultId, token, next) {
    const report = await next(document, previousResultId, token);
    for (const diagnostic of report && "items" in report ? report.items : []) {
      linkToRule(diagnostic, document instanceof vscode.Uri ? document : document.uri);
    }
    return report;
  },

  async provideCodeActions(document, range, context, token, next) {
    const actions = await next(document, range, context, token);
    for (const action of actions?.filter((one) => one instanceof vscode.CodeAction) ?? []) {
      switchLineEndings(action, document);
    }
    return actions;
  },

  // After `FREQ=`, go on to its values.
  async provideCompletionItem(document, position, context, token, next) {
    const found = await next(document, position, context, token);
    for (const item of (Array.isArray(found) ? found : found?.items) ?? []) {
      if (typeof item.insertText === "string" && item.insertText.endsWith("=")) {
        item.command = { title: "Suggest values", command: "editor.action.triggerSuggest" };
      }
    }
    return found;
  },
};

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const server = (running = new Server(context.extensionPath, middleware));
  context.subscriptions.push(
    registerFixes(server),
    registerOccurrences(server),
    registerRulePages(server),
    vscode.commands.registerCommand("calint.restart", () => server.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(async (change) => {
      if (change.affectsConfiguration("calint.path")) {
        await server.restart();
      }
    }),
  );
  await server.restart();
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
