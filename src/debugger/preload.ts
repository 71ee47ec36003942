import { HOOKS_VARIABLE, type PreloadChoice } from "./hook-label.js";
import { arm, haltAtStartOf } from "./program/agent.js";
import { mainScript } from "./program/host.js";
import { packageWorkerFile } from "./worker-file.js";

/** Programs that only start another one. A console in them would show nothing of the user's, and take the keyboard. */
const LAUNCHER =
  /[\\/](node_modules[\\/](npm|pnpm|yarn|corepack|tsx|nodemon|cross-env|dotenv-cli|concurrently|npm-run-all2?|turbo|@nestjs[\\/]cli)[\\/]|(npm-cli|npx-cli|pnpm|yarn(-[\d.]+)?)\.[cm]?js$)/;

/** Arms the hooks that `hooksEnvironment` asked for, before the main script loads. */
export function armFromEnvironment(): void {
  const wanted = process.env[HOOKS_VARIABLE];
  const main = wanted && mainScript();
  if (!main) return;
  const { entries, ...choice }: PreloadChoice = JSON.parse(wanted);
  if (entries.length > 0 ? !entries.includes(main) : LAUNCHER.test(main)) return;
  arm(choice, packageWorkerFile);
  // The start of a test runner is of no interest.
  if (choice.start && (entries.length > 0 || !main.includes("node_modules"))) haltAtStartOf(main);
}
