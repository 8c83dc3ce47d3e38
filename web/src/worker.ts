// Runs the WebAssembly module, off the main thread.

import type { Reply, Request } from "./protocol.js";

interface Exports {
  memory: WebAssembly.Memory;
  calint_reserve(length: number): number;
  calint_answer(): number;
  calint_length(): number;
}

async function compile(): Promise<WebAssembly.Module> {
  const response = await fetch("calint.wasm");
  if (!response.ok) throw new Error(`the server answered ${String(response.status)} for calint.wasm`);
  return WebAssembly.compile(await response.arrayBuffer());
}

let compiled: Promise<WebAssembly.Module> | undefined;
let instance: Promise<WebAssembly.Instance> | undefined;

/** Both ways, a message is one line of JSON and then a file's bytes. */
function call(wasm: Exports, { id, head, bytes }: Request): Reply {
  const line = new TextEncoder().encode(`${JSON.stringify(head)}\n`);
  const length = line.length + bytes.length;
  // Each call may grow the memory, which detaches the buffer before it.
  const start = wasm.calint_reserve(length) >>> 0;
  const request = new Uint8Array(wasm.memory.buffer, start, length);
  request.set(line);
  request.set(bytes, line.length);
  const answerStart = wasm.calint_answer() >>> 0;
  const answer = new Uint8Array(wasm.memory.buffer, answerStart, wasm.calint_length());
  const end = answer.indexOf(10);
  const answered = JSON.parse(new TextDecoder().decode(answer.subarray(0, end))) as { error?: string };
  if (answered.error !== undefined) return { id, error: answered.error };
  return { id, head: answered, bytes: answer.slice(end + 1) };
}

async function reply(request: Request): Promise<Reply> {
  let wasm: Exports;
  try {
    compiled ??= compile();
    instance ??= compiled.then((module) => WebAssembly.instantiate(module));
    wasm = (await instance).exports as unknown as Exports;
  } catch (error) {
    const advice = "This page needs WebAssembly. Reload it, or try another browser.";
    return { id: request.id, error: `calint could not start (${String(error)}). ${advice}` };
  }
  try {
    return call(wasm, request);
  } catch (error) {
    // After a trap, the module's memory cannot be trusted.
    instance = undefined;
    const cause = "The file may be too large for the browser, or you have found a bug.";
    return { id: request.id, error: `calint stopped (${String(error)}). ${cause}` };
  }
}

addEventListener("message", (event: MessageEvent<Request>) => {
  void reply(event.data).then((answer) => {
    postMessage(answer);
  });
});
