// Serves the web page, as web/build has built it.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";
import { after } from "node:test";
import type { Page } from "playwright-core";
import { DESKTOP, ROOT, visit } from "./browser.js";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

// Like GitHub Pages, it serves the page from a folder. In /broken/, the WebAssembly is missing.
const server = createServer(({ url = "" }, response) => {
  const name = url.replace(/^\/\w+\//, "") || "index.html";
  readFile(join(ROOT, "web/dist", url === "/broken/calint.wasm" ? "missing" : name)).then(
    (bytes) =>
      response
        .writeHead(200, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" })
        .end(bytes),
    () => response.writeHead(404).end(),
  );
});
await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
after(() => server.close());
export const site = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
export const start = (viewport = DESKTOP) => visit(`${site}/calint/`, { viewport });

/** Does something, and waits for the check that follows. */
export async function checked(page: Page, action: () => Promise<unknown>): Promise<void> {
  await page.locator("#faults").evaluate((faults) => faults.removeAttribute("aria-busy"));
  await action();
  await page.locator('#faults[aria-busy="false"]').waitFor({ state: "attached" });
}

export const open = (page: Page, path: string) =>
  checked(page, () => page.locator("#file").setInputFiles(path));
