import type { Socket } from "node:net";

// The `tsx` command kills its child unless the child's event loop confirms a signal within some 60 ms, which a busy
// or paused program cannot do. So this thread confirms it, over the pipe that tsx opens for its child.

const REPEAT_MS = 5;
/** The parent only heeds an answer once its own copy of the signal has reached it, so the answer is repeated. */
const REPEATS = 60;

/** Connects to the parent's pipe, and gives the function that tells it that a SIGINT is taken care of. */
export function answerTsx(pipe: string): () => void {
  const socket: Socket = process.getBuiltinModule("node:net").createConnection(pipe);
  // Another version of tsx may listen elsewhere. Ctrl-C then ends the program, as it did without hooks.
  socket.on("error", () => {});
  const body = Buffer.from(JSON.stringify({ type: "signal", signal: "SIGINT" }));
  const length = Buffer.alloc(4);
  length.writeInt32BE(body.length);
  const answer = (left: number): void => {
    if (!socket.writable) return;
    socket.write(Buffer.concat([length, body]));
    if (left > 0) setTimeout(answer, REPEAT_MS, left - 1);
  };
  return () => answer(REPEATS);
}
