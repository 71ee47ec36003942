import { isOff, isOn, numberSetting } from "../host.js";

/** How much of a value is copied, and in which form. */
export interface Style {
  /** Short forms, public fields first, and no secrets in URLs. */
  readonly short: boolean;
  readonly depth: number;
  /** Of each container. */
  readonly items: number;
  /** Of the whole value. */
  readonly values: number;
  /** Of each string. */
  readonly characters: number;
}

/** What hooks and snapshots get unless they ask for short forms. Users have stored such values, so it never changes. */
export const PLAIN: Style = { short: false, depth: 3, items: 20, values: 100, characters: 200 };

/** Readers of a trace file take a line that nests much deeper for a damaged one. */
const DEEPEST = 50;

const depth = Math.min(numberSetting("CODEMOD_TRACE_VALUE_DEPTH") ?? PLAIN.depth, DEEPEST);
const items = numberSetting("CODEMOD_TRACE_VALUE_WIDTH") ?? PLAIN.items;

export const SHORT: Style = {
  short: true,
  depth,
  items,
  values: 1 + Math.ceil((5 * items * Math.max(depth, PLAIN.depth)) / PLAIN.depth),
  characters: Math.max(10 * items, 40),
};

export const showsSecrets: boolean = isOn("CODEMOD_TRACE_SECRETS");

/** Whether the tree and the trace file get values at all. */
export const showsValues: boolean = !isOff("CODEMOD_TRACE_VALUES");

export const clip = (text: string, characters: number = PLAIN.characters): string =>
  text.length > characters ? `${text.slice(0, characters)}…` : text;
