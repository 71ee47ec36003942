import type { CommandModule } from "yargs";
import { CodemodError } from "../engine/errors.js";

export default {
  command: "clean",
  describe: false,
  handler(): void {
    throw new CodemodError("This build has no clean command");
  },
} satisfies CommandModule;
