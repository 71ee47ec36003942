import type { CommandModule } from "yargs";
import { CodemodError } from "../engine/errors.js";

export default {
  command: "hooks",
  describe: false,
  handler(): void {
    throw new CodemodError("This build has no hooks command");
  },
} satisfies CommandModule;
