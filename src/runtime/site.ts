import type { EventName, MemberKind, OutcomeEvent } from "./events.js";
import { isSecretName } from "./secrets.js";
import type { Packed } from "./values/sink.js";

/** What all members of one traced file, or of one wrapped object, have in common. */
export interface SiteSource {
  events: readonly EventName[];
  file?: string;
  label?: string;
}

/** A member as it is declared. A rest parameter's name starts with `...`. */
export interface Declaration {
  class: string;
  member: string;
  kind: MemberKind;
  static?: boolean;
  line?: number;
  column?: number;
  parameters?: readonly string[];
}

/** A member that can cause events, with all that can be worked out before its first call. */
export class Site {
  readonly class: string;
  readonly member: string;
  readonly kind: MemberKind;
  readonly static: true | undefined;
  readonly file: string | undefined;
  readonly line: number | undefined;
  readonly column: number | undefined;
  readonly label: string | undefined;
  /** Whether the member's own name marks what it returns, or holds, as a secret. */
  readonly #secretValue: boolean;
  readonly #secretParameters: boolean[];
  readonly #secretRest: boolean;
  /** Whether any of its values is one. */
  readonly hasSecrets: boolean;
  /** The last verdict of the name filter, which holds while `judgedBy` is the filter in force. */
  passes = true;
  judgedBy: unknown;
  /** For each event, the part of a trace file's line that never changes. */
  readonly heads: Partial<Record<EventName | OutcomeEvent["event"], Packed>> = {};

  constructor(source: SiteSource, declaration: Declaration) {
    this.class = declaration.class;
    this.member = declaration.member;
    this.kind = declaration.kind;
    this.static = declaration.static || undefined;
    this.file = source.file;
    this.line = declaration.line;
    this.column = declaration.column;
    this.label = source.label;
    // Of `cookies.parse`, as of a method, only the last name counts.
    const ownName = this.class === "" ? this.member.replace(/^[^([]*\./, "") : this.member;
    this.#secretValue = isSecretName(ownName);
    const parameters = declaration.parameters ?? [];
    const setsSecret = this.#secretValue && /^#?set/.test(ownName);
    this.#secretParameters = parameters.map((name) => setsSecret || isSecretName(name));
    this.#secretRest = setsSecret || parameters.some((name) => name.startsWith("...") && isSecretName(name));
    this.hasSecrets = this.#secretValue || this.#secretParameters.includes(true);
  }

  /** Whether the `value` of such an event is a secret. */
  isSecretValue(event: string): boolean {
    return this.#secretValue || (event === "set" && this.isSecretArgument(0));
  }

  isSecretArgument(index: number): boolean {
    return index < this.#secretParameters.length ? this.#secretParameters[index] === true : this.#secretRest;
  }
}
