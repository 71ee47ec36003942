import type { CommandModule } from "yargs";
import { CodemodError } from "../engine/errors.js";

export default {
  command: "run",
  describe: false,
  handler(): void {
    throw new CodemodError("This build has no run command");
  },
} satisfies CommandModule;
