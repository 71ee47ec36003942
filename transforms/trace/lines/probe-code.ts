import { Trait } from "../../../src/runtime/lines-probe.js";
import type { Draft } from "../draft.js";
import type { Local, Visible } from "./locals.js";

/** A place in a function, as a probe there sees it. */
export interface ProbeContext {
  visible: Visible;
  /** How many loops and callbacks lie around it. */
  level: number;
  inCallback: boolean;
}

/** Writes probes, in a form that gives a type checker nothing to object to: ts-node and ts-jest check traced code. */
export class ProbeCode {
  readonly #draft: Draft;
  readonly #guard: string;

  constructor(draft: Draft, guard: string) {
    this.#draft = draft;
    this.#guard = guard;
  }

  /** An expression that begins a line, which gives values to the `declared` locals. */
  begin(place: number, line: number, context: ProbeContext, declared: Local[] = []): string {
    const isTyped = this.#draft.isTypeScript;
    const take = `${this.#guard}_take`;
    const others = [...context.visible.values()].filter((local) => !declared.some(({ name }) => name === local.name));
    // Reading stops at the first that throws, so those that may come last.
    const locals = [
      ...others.filter(({ traits }) => !(traits & Trait.quiet)),
      ...declared.map((local) => ({ ...local, traits: local.traits | Trait.declared })),
      ...others.filter(({ traits }) => traits & Trait.quiet),
    ];
    const reads = locals.map(
      (local) => `(${local.slot}, "${local.name}", ${this.#read(local)}${local.traits ? `, ${local.traits}` : ""})`,
    );
    const head = isTyped ? `(${take}: any): any` : `(/** @type {any} */ ${take})`;
    return this.#call(`${place}, ${line}, ${context.level}, ${head} => ${take}${reads.join("")}`, context);
  }

  /** An expression that ends the running line. */
  end(place: number, context: ProbeContext): string {
    return this.#call(`${place}, 0, 0`, context);
  }

  #read({ name, evolves }: Local): string {
    if (!this.#draft.isTypeScript) return name;
    // With `!`, a variable may be read before it is assigned or has a type. No form does that for an evolving array.
    return evolves ? `eval("${name}")` : `${name}!`;
  }

  #call(probe: string, { inCallback }: ProbeContext): string {
    const guard = this.#draft.isTypeScript ? `(${this.#guard} as any)` : `/** @type {any} */ (${this.#guard})`;
    // A callback may be sent elsewhere as text, as to a database's `map`, and there is no guard there.
    return `${inCallback ? `typeof ${this.#guard} !== "undefined" && ` : ""}${guard}?.line(${probe})`;
  }
}
