// `codemod-kit`. Importing it loads no compiler: ts-morph waits until a transform asks for a syntax tree.
export {
  type CleanField,
  type CleanJsoncOptions,
  type CleanJsoncResult,
  cleanJsonc,
} from "../transforms/clean/clean-jsonc.js";
export { type CleanEmptyOptions, cleanEmpty } from "./data/clean-empty.js";
export type { EmptyKind } from "./data/empty-kinds.js";
export { type RemapOptions, remap } from "./data/remap.js";
export { CodemodError } from "./engine/errors.js";
export {
  type Capture,
  defineTransform,
  type Editor,
  type Match,
  type Range,
  type ReportOptions,
  type Target,
  type Transform,
  type TransformContext,
  type TransformSettings,
} from "./engine/transform/define.js";
export {
  defineProjectTransform,
  type ProjectContext,
  type ProjectReportOptions,
  type ProjectTransform,
  type ProjectTransformSettings,
} from "./engine/transform/project/define.js";
