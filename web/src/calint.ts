// The worker, as functions that return promises.

import type { Actions, Bytes, EditedFile, Reply, Request } from "./protocol.js";

const NO_FILE: EditedFile = { name: "", bytes: new Uint8Array(), edits: [] };
const NO_WORKER =
  "calint could not start, as its worker did not load. The page must come from a web server, not from a folder.";

const worker = new Worker("worker.js");
const waiting = new Map<number, (reply: Reply) => void>();
let lastId = 0;
let isBroken = false;

worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
  waiting.get(data.id)?.(data);
  waiting.delete(data.id);
});

worker.addEventListener("error", () => {
  isBroken = true;
  for (const [id, settle] of waiting) settle({ id, error: NO_WORKER });
});

export async function ask<Action extends keyof Actions>(
  action: Action,
  options: Actions[Action][0],
  { name, bytes, edits }: EditedFile = NO_FILE,
): Promise<Actions[Action][1] & { bytes: Bytes }> {
  if (isBroken) throw new Error(NO_WORKER);
  const request: Request = { id: ++lastId, head: { action, name, edits, ...options }, bytes };
  const reply = await new Promise<Reply>((settle) => {
    waiting.set(request.id, settle);
    worker.postMessage(request);
  });
  if ("error" in reply) throw new Error(reply.error);
  return { ...reply.head, bytes: reply.bytes };
}
