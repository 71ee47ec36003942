import { Window } from "happy-dom";

// Mermaid cleans text with DOMPurify, which looks for a window when it is loaded.
globalThis.window = new Window();
const { default: mermaid } = await import("mermaid");
delete globalThis.window;

/** Reads a diagram with Mermaid's own parser, and gives the texts that it would draw. */
export async function parseMermaid(text) {
  const { config } = await mermaid.parse(text);
  const { db } = await mermaid.mermaidAPI.getDiagramFromText(text);
  // The parser holds an entity code in this form until the diagram is drawn.
  const decoded = (held) => held.replace(/ﬂ°°(\d+)¶ß/g, (_, code) => String.fromCodePoint(Number(code)));
  return {
    config,
    participants: [...db.getActors().values()].map(({ description }) => decoded(description)),
    messages: db.getMessages().flatMap(({ message }) => (message ? decoded(message) : [])),
  };
}
