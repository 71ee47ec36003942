import type { CommandModule } from "yargs";
import { CodemodError } from "../engine/errors.js";

export default {
  command: "trace",
  describe: false,
  handler(): void {
    throw new CodemodError("This build has no trace command");
  },
} satisfies CommandModule;
