// Prints the web page's compressed size, and how long a 1 MB feed takes: `npm run measure`.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { ROOT, saved } from "./browser.js";
import { checked, open, start } from "./site.js";

const megabytes = (bytes: number) => `${(bytes / 1e6).toFixed(2)} MB`;

test("size and speed", async () => {
  const files = ["index.html", "style.css", "main.js", "worker.js", "calint.wasm"];
  const sizes = files.map((name) => gzipSync(readFileSync(join(ROOT, "web/dist", name))).length);
  console.log(`with gzip: ${megabytes(sizes.reduce((sum, size) => sum + size))}`);

  const feed = execFileSync(join(ROOT, "bench/genfeed.py"), ["1250", "ics"], { maxBuffer: 2 ** 24 });
  const page = await start();
  await page.getByText("running in your browser").waitFor();
  const session = await page.context().browser()?.newBrowserCDPSession();
  const processorSeconds = async () => {
    const { processInfo = [] } = (await session?.send("SystemInfo.getProcessInfo")) ?? {};
    return processInfo.reduce((sum, { type, cpuTime }) => sum + (type === "renderer" ? cpuTime : 0), 0);
  };
  const time = async (what: string, action: () => Promise<void>) => {
    const [processor, clock] = [await processorSeconds(), performance.now()];
    await action();
    const [used, passed] = [(await processorSeconds()) - processor, (performance.now() - clock) / 1000];
    console.log(`${what}: ${passed.toFixed(2)} s, with ${used.toFixed(2)} s of the page's processor time`);
  };
  await time(`opening ${megabytes(feed.length)}`, () => open(page, saved(feed)));
  for (const key of "ABC") {
    await time("a key", () => checked(page, () => page.locator(".cm-content").press(key)));
    await checked(page, () => page.keyboard.press("Backspace"));
  }
});
