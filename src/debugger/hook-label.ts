/** What an entry point stops for. */
export interface HookChoice {
  signals: NodeJS.Signals[];
  exceptions: boolean;
  start: boolean;
  attach: boolean;
}

/** The environment variable that carries a {@link PreloadChoice}, as JSON, to programs whose source has no hooks. */
export const HOOKS_VARIABLE = "CODEMOD_HOOKS";

export interface PreloadChoice extends HookChoice {
  /** The real paths of the scripts to arm. With none, every program is armed. */
  entries: string[];
}

const LABEL = /["'`]codemod hooks((?: --on-signal SIG[A-Z\d]+| --on-exception| --on-start| --attach)+)["'`]/;

/** The string that a hooked file holds. It reads as the command that made it, and survives compilers and bundlers. */
export function writeLabel({ signals, exceptions, start, attach }: HookChoice): string {
  const flags = [exceptions && "--on-exception", start && "--on-start", attach && "--attach"];
  return ["codemod hooks", ...signals.map((signal) => `--on-signal ${signal}`), ...flags].filter(Boolean).join(" ");
}

/** The choice that a file's text was hooked with, if it was. */
export function readLabel(text: string): HookChoice | undefined {
  const words = LABEL.exec(text)?.[1]?.split(" ");
  if (!words) return undefined;
  return {
    signals: words.filter((word): word is NodeJS.Signals => word.startsWith("SIG")),
    exceptions: words.includes("--on-exception"),
    start: words.includes("--on-start"),
    attach: words.includes("--attach"),
  };
}
