// Bundled into the file that `codemod trace` copies into a project. Traced files find it through a global.
import { runtime } from "./instance.js";

runtime();
