// The link from a finding to its rule. The server writes the page, so it needs no network, fits the
// binary's version, and exists for the user's own rules too.

import * as vscode from "vscode";

import type { Server } from "./server";

const SCHEME = "calint-rule";

export function ruleOf({ code }: vscode.Diagnostic): string | undefined {
  return (typeof code === "object" ? code.value : code)?.toString();
}

export function linkToRule(diagnostic: vscode.Diagnostic, calendar: vscode.Uri): void {
  const rule = ruleOf(diagnostic);
  if (rule !== undefined) {
    // Links are encoded and decoded on their way, which base64url survives.
    const query = Buffer.from(calendar.toString()).toString("base64url");
    diagnostic.code = { value: rule, target: vscode.Uri.from({ scheme: SCHEME, path: `/${rule}.md`, query }) };
  }
}

export function registerRulePages(server: Server): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent(page: vscode.Uri): Promise<string> {
      const calendar = vscode.Uri.parse(Buffer.from(page.query, "base64url").toString());
      return server.ask("calint/rulePage", calendar, { rule: page.path.slice(1, -".md".length) });
    },
  });
}
