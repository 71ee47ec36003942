import type { CommandModule } from "yargs";
import { CodemodError } from "../engine/errors.js";

export default {
  command: "view",
  describe: false,
  handler(): void {
    throw new CodemodError("This build has no view command");
  },
} satisfies CommandModule;
