import { hookFlags } from "../hooks/flags.js";

/** The flags of `codemod trace`, which are also its stored options. */
export const traceFlags = {
  class: { type: "string", array: true, describe: "Classes to trace, by name or wildcard" },
  member: { type: "string", array: true, describe: "Members to trace, as add or Cart.add" },
  functions: { type: "boolean", describe: "Trace functions as well as classes" },
  function: { type: "string", array: true, describe: "Functions to trace, as price or orders.find" },
  exclude: { type: "string", array: true, describe: "Classes, members, functions or file globs to leave out" },
  events: {
    type: "string",
    array: true,
    describe: "Some of get,set,del,call,return,raise, or all; get, set and del add data fields",
    defaultDescription: "calls, returns, raises and accessors",
  },
  label: { type: "string", describe: "A name that every event carries" },
  hooks: {
    type: "boolean",
    default: true,
    describe: "Put debugger hooks at entry points; --no-hooks leaves them out",
  },
  ...hookFlags,
} as const;
