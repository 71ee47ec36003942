import type { Debugger, Session } from "node:inspector";

type Location = Debugger.Location;

/**
 * Pauses at the first statement of a script that has yet to load and has no hooks in its text. `condition` is an
 * expression that runs there. The session is on this thread, so it hears of the script before the script can run.
 */
export function breakAtFirstStatement(file: string, condition: string): void {
  const session = new (process.getBuiltinModule("node:inspector").Session)();
  const url = process.getBuiltinModule("node:url").pathToFileURL(file).href;
  let waiting = true;
  session.connect();
  session.on("Debugger.scriptParsed", ({ params }) => {
    if (params.url !== url && params.url !== file) return;
    // Node may compile a script once just to learn its module type, so each copy gets the breakpoint.
    const location = waiting && firstAtTopLevel(session, params.scriptId);
    if (location) session.post("Debugger.setBreakpoint", { location, condition });
  });
  session.once("Debugger.paused", () => {
    waiting = false;
    setImmediate(() => session.disconnect()).unref();
  });
  session.post("Debugger.enable");
}

/** The first place to pause that is in no function. The top level's own places are those that run to the script's end. */
function firstAtTopLevel(session: Session, scriptId: string): Location | undefined {
  const from = (start: Location, restrictToFunction: boolean): Location[] => {
    let found: Location[] = [];
    session.post("Debugger.getPossibleBreakpoints", { start, restrictToFunction }, (_, result) => {
      found = result?.locations ?? [];
    });
    return found;
  };
  const key = (location?: Location): string => `${location?.lineNumber}:${location?.columnNumber}`;
  const all = from({ scriptId, lineNumber: 0, columnNumber: 0 }, false);
  // The inspector gives a long list in parts.
  for (let more = all; more.length > 1; all.push(...more.slice(1))) more = from(all.at(-1) as Location, false);
  const startOfFunctionWith = (last?: Location): Location | undefined => {
    const passed = new Set<string>();
    return all.find((location) => {
      if (passed.has(key(location))) return false;
      const rest = from(location, true).map(key);
      for (const place of rest) passed.add(place);
      return rest.at(-1) === key(last);
    });
  };
  // CommonJS is a function inside a script that does nothing else.
  const first = startOfFunctionWith(all.at(-1));
  return first && first !== all.at(-1) ? first : startOfFunctionWith(all.at(-2));
}
