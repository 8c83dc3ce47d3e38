// "Show Occurrences": the table of `calint expand` beside the calendar, following its unsaved text.

import * as path from "node:path";
import * as vscode from "vscode";

import { isCalendar, type Server } from "./server";

const SCHEME = "calint-occurrences";
const PAUSE_IN_TYPING_MS = 300;

interface Listing {
  calendar: string;
  from?: string;
}

function listingOf(page: vscode.Uri): Listing {
  return JSON.parse(page.query) as Listing;
}

async function show(calendar: vscode.Uri | undefined, from?: string): Promise<void> {
  if (calendar === undefined) {
    return;
  }
  const listing: Listing = { calendar: calendar.toString(), from };
  const title = `/Occurrences in ${path.posix.basename(calendar.path)}.txt`;
  const page = vscode.Uri.from({ scheme: SCHEME, path: title, query: JSON.stringify(listing) });
  await vscode.window.showTextDocument(page, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
}

async function showFromDate(): Promise<void> {
  const calendar = vscode.window.activeTextEditor?.document.uri;
  const today = new Date().toLocaleDateString("sv"); // Swedish dates are ISO 8601.
  const from = await vscode.window.showInputBox({ prompt: "Leave out what is over by this date", value: today });
  if (from !== undefined) {
    await show(calendar, from.trim());
  }
}

export function registerOccurrences(server: Server): vscode.Disposable {
  const changed = new vscode.EventEmitter<vscode.Uri>();
  let timer: NodeJS.Timeout | undefined;
  const refresh = (): void => {
    for (const page of vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === SCHEME)) {
      changed.fire(page.uri);
    }
  };
  const refreshSoon = (document: vscode.TextDocument): void => {
    if (isCalendar(document)) {
      clearTimeout(timer);
      timer = setTimeout(refresh, PAUSE_IN_TYPING_MS);
    }
  };
  return vscode.Disposable.from(
    changed,
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
      onDidChange: changed.event,
      provideTextDocumentContent(page: vscode.Uri): Promise<string> {
        const { calendar, from } = listingOf(page);
        const table = server.ask<string>("calint/occurrences", vscode.Uri.parse(calendar), { from });
        return table.catch((error: unknown) => (error instanceof Error ? error.message : String(error)));
      },
    }),
    vscode.workspace.onDidOpenTextDocument(refreshSoon),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      refreshSoon(document);
    }),
    vscode.commands.registerCommand("calint.showOccurrences", (calendar?: vscode.Uri) =>
      show(calendar ?? vscode.window.activeTextEditor?.document.uri),
    ),
    vscode.commands.registerCommand("calint.showOccurrencesFrom", showFromDate),
  );
}
