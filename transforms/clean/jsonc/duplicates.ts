import type { Document, Node } from "./document.js";

// A seed that no file can know keeps a file from making all its keys collide.
const SEED = (Math.random() * 2 ** 32) | 0;

/** Every member whose key is used again in its object, with the first member of that key. */
export function findDuplicates(document: Document): Map<Node, Node> {
  const duplicates = new Map<Node, Node>();
  // One hash table serves all objects. A slot holds a hash and a node, and is free unless that node is a sibling.
  let slots = new Int32Array(0);
  for (let node = 0; node < document.size; node++) {
    const after = document.after(node);
    if (after - node < 3 || !document.hasKey(node + 1)) continue;
    let count = 0;
    for (let child = node + 1; child < after; child = document.after(child)) count++;
    const mask = (2 << (32 - Math.clz32(count))) - 1;
    if (slots.length <= 2 * mask) slots = new Int32Array(2 * (mask + 1));

    for (let child = node + 1; child < after; child = document.after(child)) {
      const hash = hashKey(document, child);
      for (let slot = hash & mask; ; slot = (slot + 1) & mask) {
        const other = slots[2 * slot + 1] as Node;
        if (other <= node || other >= after) {
          slots[2 * slot] = hash;
          slots[2 * slot + 1] = child;
          break;
        }
        if (slots[2 * slot] === hash && document.key(other) === document.key(child)) {
          duplicates.set(other, other).set(child, other);
          break;
        }
      }
    }
  }
  return duplicates;
}

/** The duplicates that are not the first of their key, in the order of the text. */
export function repeatedKeys(duplicates: ReadonlyMap<Node, Node>): Node[] {
  return [...duplicates.keys()].filter((node) => duplicates.get(node) !== node).sort((a, b) => a - b);
}

function hashKey(document: Document, node: Node): number {
  const hash = document.json5 ? -1 : hashText(document.text, document.start(node) + 1, document.keyEnd(node) - 1, 0x5c);
  if (hash >= 0) return hash;
  const key = document.key(node);
  return hashText(key, 0, key.length, -1);
}

/** Gives -1 on meeting the character `stop`. */
function hashText(text: string, start: number, end: number, stop: number): number {
  let hash = SEED;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === stop) return -1;
    hash = Math.imul(hash ^ code, 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return hash & 0x3fffffff;
}
