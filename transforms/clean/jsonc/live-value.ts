import { addEntry } from "../../../src/data/containers.js";
import { type Document, type Node, ROOT } from "./document.js";

/** The value of a document, from which nodes can be taken out and put back without building it again. */
export class LiveValue {
  /** 1 for each node that is out. What is inside such a node keeps its own mark. */
  readonly absent: Uint8Array;
  private readonly values: unknown[] = [];

  constructor(private readonly document: Document) {
    this.absent = new Uint8Array(document.size);
    for (let node = ROOT; node < document.size; node++) {
      this.values.push(document.shallowValue(node));
      if (node !== ROOT) this.attach(node);
    }
  }

  get root(): unknown {
    return this.values[ROOT];
  }

  setAbsent(nodes: readonly Node[], absent: boolean): void {
    const { document } = this;
    const arrays = new Set<Node>();
    for (const node of nodes) {
      this.absent[node] = Number(absent);
      if (!document.hasKey(node)) arrays.add(document.parent(node));
      else if (absent) Reflect.deleteProperty(this.values[document.parent(node)] as object, document.key(node));
      else this.attach(node);
    }
    for (const array of arrays) {
      (this.values[array] as unknown[]).length = 0;
      for (const item of document.children(array)) if (this.absent[item] === 0) this.attach(item);
    }
  }

  private attach(node: Node): void {
    const { document, values } = this;
    addEntry(values[document.parent(node)] as object, document.hasKey(node) && document.key(node), values[node]);
  }
}
