// Fixing on save and by command, and fixes of line endings.

import * as vscode from "vscode";
import { CodeActionRequest } from "vscode-languageclient/node";

import { ruleOf } from "./rules";
import { isCalendar, type Server } from "./server";

const FIX_ALL = vscode.CodeActionKind.SourceFixAll.append("calint");

/** VS Code gives inserted text the document's own line endings, so a fix must switch those. */
export function switchLineEndings(action: vscode.CodeAction, document: vscode.TextDocument): void {
  const edits = action.edit?.get(document.uri) ?? [];
  const mayFixEndings =
    action.kind?.value === FIX_ALL.value || action.diagnostics?.some((found) => ruleOf(found) === "line-ending");
  const endsLinesInCrlf = ({ newText }: vscode.TextEdit): boolean => newText.includes("\r\n");
  if (mayFixEndings && document.eol === vscode.EndOfLine.LF && edits.some(endsLinesInCrlf)) {
    action.edit = new vscode.WorkspaceEdit();
    action.edit.set(document.uri, [...edits, vscode.TextEdit.setEndOfLine(vscode.EndOfLine.CRLF)]);
  }
}

/** Returns whether there were any. Asking VS Code for the action would lose its change of line endings. */
async function makeSafeFixes(server: Server, document: vscode.TextDocument): Promise<boolean> {
  const version = document.version;
  const feature = (await server.client())?.getFeature(CodeActionRequest.method);
  const context = { diagnostics: [], only: FIX_ALL, triggerKind: vscode.CodeActionTriggerKind.Invoke };
  const token = new vscode.CancellationTokenSource().token;
  const provider = feature?.getProvider(document);
  const action = (await provider?.provideCodeActions(document, new vscode.Range(0, 0, 0, 0), context, token))?.[0];
  const edit = action instanceof vscode.CodeAction ? action.edit : undefined;
  return edit !== undefined && document.version === version && vscode.workspace.applyEdit(edit);
}

function wantsFixes({ document, reason }: vscode.TextDocumentWillSaveEvent): boolean {
  return (
    isCalendar(document) &&
    // A save after a delay comes in the middle of typing.
    reason !== vscode.TextDocumentSaveReason.AfterDelay &&
    vscode.workspace.getConfiguration("calint", document).get("fixOnSave") === true
  );
}

export function registerFixes(server: Server): vscode.Disposable {
  return vscode.Disposable.from(
    vscode.commands.registerCommand("calint.fixAll", async () => {
      const document = vscode.window.activeTextEditor?.document;
      if (document !== undefined && !(await makeSafeFixes(server, document))) {
        vscode.window.setStatusBarMessage("calint made no fix", 5000);
      }
    }),
    vscode.workspace.onWillSaveTextDocument((event) => {
      if (wantsFixes(event)) {
        event.waitUntil(makeSafeFixes(server, event.document));
      }
    }),
  );
}
