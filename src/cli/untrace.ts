import type { CommandModule } from "yargs";
import { CodemodError } from "../engine/errors.js";

export default {
  command: "untrace",
  describe: false,
  handler(): void {
    throw new CodemodError("This build has no untrace command");
  },
} satisfies CommandModule;
