import { shownPath } from "../../engine/files/paths.js";
import type { Recorder } from "../recorder.js";

interface Failure {
  message?: string;
}

interface TestModule {
  moduleId: string;
  children: { size: number };
  errors(): Failure[];
}

const firstLine = ({ message = "" }: Failure): string => message.split("\n")[0] as string;

/** A reporter that tells `record` of the failures which belong to no test, and which no worker sees. */
export function failureReporter({ warn, settings }: Recorder): object {
  return {
    onTestRunEnd(modules: readonly TestModule[], unhandled: readonly Failure[]): void {
      for (const module of modules) {
        const [error] = module.children.size === 0 ? module.errors() : [];
        if (error) warn(`${shownPath(module.moduleId, settings.root)} failed to load: ${firstLine(error)}`);
      }
      for (const error of unhandled) warn(`Vitest caught an error that nothing handled: ${firstLine(error)}`);
    },
  };
}
