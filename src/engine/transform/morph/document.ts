import type { ts } from "ts-morph";
import { CodemodError } from "../../errors.js";
import { shownPath } from "../../files/paths.js";
import { type Component, isComponent, readComponent } from "../component.js";
import { HeaderKeeper } from "../header.js";
import { scriptKindOf } from "../parse.js";

/** Takes the place of `</script>` between two blocks, since ts-morph's edits do not keep white space. */
const BORDER = "/*block*/";

/** A file in a project: what ts-morph is shown of it, and what its edits make of the whole. */
export class MorphDocument {
  /** What ts-morph holds now. */
  code: string;
  readonly scriptKind: ts.ScriptKind | undefined;
  /** How many times ts-morph has edited it. */
  edits = 0;
  readonly #firstCode: string;
  readonly #component: Component | undefined;
  #header: HeaderKeeper | undefined;

  constructor(
    readonly path: string,
    readonly original: string,
  ) {
    const component = isComponent(path) ? readComponent(path, original) : undefined;
    let code = component?.code ?? original;
    for (const { end } of component?.blocks.slice(0, -1) ?? []) {
      const at = code.indexOf(" ".repeat(BORDER.length), end);
      code = code.slice(0, at) + BORDER + code.slice(at + BORDER.length);
    }
    this.code = this.#firstCode = code;
    this.#component = component;
    this.scriptKind = component && scriptKindOf(`.${component.language}`);
  }

  get isChanged(): boolean {
    return this.code !== this.#firstCode;
  }

  /** Takes the result of an edit, and gives the code that ts-morph is to go on with. */
  edited(code: string): string {
    if (code === this.code) return code;
    this.#header ??= new HeaderKeeper(this.code);
    this.code = this.#header.edited(this.code, code);
    this.edits++;
    return this.code;
  }

  /** The same file under another path, as it stands now. */
  copy(path: string): MorphDocument {
    const copy = new MorphDocument(this.path, this.original);
    copy.#header = this.#header?.clone();
    return Object.assign(copy, { path, code: this.code });
  }

  /** The whole text of the file. */
  text(): string {
    if (!this.isChanged) return this.original;
    const code = this.#header?.restored(this.code) ?? this.code;
    if (!this.#component) return code;
    const { blocks } = this.#component;
    const contents = code.split(BORDER);
    if (contents.length !== blocks.length) {
      throw new CodemodError(`ts-morph's edits to ${shownPath(this.path)} do not lie within its script blocks`, {
        hint: "Make them through edit.",
      });
    }
    const before = this.#firstCode.split(BORDER);
    return blocks.reduceRight((text, { start, end }, index) => {
      if (contents[index]?.trim() === before[index]?.trim()) return text;
      const old = text.slice(start, end);
      const isSeparated = before[index]?.trim() !== old.trim();
      const content = (contents[index] as string).replace(isSeparated ? /^[ \t]*\{\}/m : /^/, "").trim();
      const [lead, tail] = old.trim()
        ? [old.slice(0, old.search(/\S/)), old.slice(old.trimEnd().length)]
        : ["\n", "\n"];
      return text.slice(0, start) + lead + content + tail + text.slice(end);
    }, this.original);
  }
}
