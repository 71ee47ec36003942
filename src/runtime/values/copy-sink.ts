import type { Captured } from "../events.js";
import type { Name, Sink } from "./sink.js";
import { clip } from "./style.js";

type Container = Captured[] | { [key: string]: Captured };

/** Builds a captured value. */
export class CopySink implements Sink {
  result: Captured = null;
  readonly #open: Container[] = [];
  #key = "";

  literal(value: null | boolean | number): void {
    this.#add(value);
  }

  string(value: string, characters: number): void {
    this.#add(clip(value, characters));
  }

  name(name: Name): void {
    this.#add(name.text);
  }

  key(name: Name): void {
    this.#key = name.text;
  }

  openList(): void {
    this.#open.push(this.#add([]));
  }

  openFields(): void {
    this.#open.push(this.#add({}));
  }

  closeList(): void {
    this.#open.pop();
  }

  closeFields(): void {
    this.#open.pop();
  }

  #add<Value extends Captured>(value: Value): Value {
    const into = this.#open.at(-1);
    if (into === undefined) this.result = value;
    else if (Array.isArray(into)) into.push(value);
    else if (this.#key === "__proto__") Object.defineProperty(into, this.#key, { value, enumerable: true });
    else into[this.#key] = value;
    return value;
  }
}
