import { createRequire } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Ajv, Options } from "ajv";
import { remap } from "../../../src/data/remap.js";
import { CodemodError, isStackOverflow } from "../../../src/engine/errors.js";
import { shownPath } from "../../../src/engine/files/paths.js";
import { isFile, isObject, type JsonObject, readObject } from "../../../src/engine/files/read-json.js";

/** Gives what is wrong with a value, or `undefined` if it matches the schema. */
export type Validator = (value: unknown) => string | undefined;

/** Published schemas are often loosely written, and no removal changes whether a string has a format. */
const LENIENT: Options = {
  strict: false,
  logger: false,
  validateSchema: false,
  validateFormats: false,
  ownProperties: true,
  code: { regExp: Object.assign(lenientRegExp, { code: "lenientRegExp" }) },
};

/** Compiles a schema, or the one in a file, along with the local files that it refers to. */
export function compileSchema(source: string | object): Validator {
  const name = typeof source === "string" ? `The schema ${shownPath(source)}` : "The schema";
  const location = pathToFileURL(resolve(typeof source === "string" ? source : "schema.json"));
  const schema = typeof source === "string" ? readSchema(source) : (source as JsonObject);
  const ajv = createAjv(String(schema.$schema));
  const root = modernize(schema);
  if (typeof root.$id !== "string" || !URL.canParse(root.$id)) root.$id = location.href;

  const tried = new Set<string>();
  for (;;) {
    try {
      const validate = ajv.compile(root);
      return (value) => {
        try {
          return validate(value) ? undefined : ajv.errorsText(validate.errors?.slice(0, 1), { dataVar: "$" });
        } catch (error) {
          if (isStackOverflow(error)) return "the schema refers to itself without end";
          throw error;
        }
      };
    } catch (cause) {
      const { missingSchema, message } = cause as Error & { missingSchema?: string };
      if (!missingSchema || missingSchema === root.$id || tried.has(missingSchema)) {
        throw new CodemodError(`${name} cannot be used: ${message}`, { cause });
      }
      tried.add(missingSchema);
      const file = localCopy(missingSchema, root.$id as string, location);
      if (!file) throw new CodemodError(`${name} refers to ${missingSchema}, and nothing is downloaded`, { cause });
      ajv.addSchema({ ...modernize(readSchema(file)), $id: missingSchema });
    }
  }
}

function readSchema(path: string): JsonObject {
  const schema = readObject(path);
  if (schema) return schema;
  throw new CodemodError(
    `The schema ${shownPath(path)} ${isFile(path) ? "is not a valid JSON object" : "was not found"}`,
  );
}

function createAjv(draft: string): Ajv {
  const year = /\/draft\/(2019|2020)-/.exec(draft)?.[1];
  const Class = createRequire(import.meta.url)(`ajv/dist/${year ?? "ajv"}.js`) as typeof Ajv;
  return new Class(LENIENT).removeKeyword("id");
}

/** A copy of a schema, with what draft 4 spells differently in the spelling that ajv reads. */
function modernize(schema: JsonObject): JsonObject {
  if (!String(schema.$schema).includes("draft-04")) return { ...schema };
  const copy = remap<JsonObject>(schema, {
    exit(_path, _key, original, _copy, items): undefined {
      if (!isObject(original)) return;
      for (const item of items) {
        const limit = item[0] === "exclusiveMinimum" ? "minimum" : item[0] === "exclusiveMaximum" && "maximum";
        if (limit && typeof item[1] === "boolean") item[1] = item[1] ? original[limit] : undefined;
      }
    },
  });
  return { ...copy, $id: schema.id };
}

/** The file behind a reference. One beside the root's published address is looked for beside the root's file. */
function localCopy(reference: string, rootId: string, rootFile: URL): string | undefined {
  if (reference.startsWith("file:")) return fileURLToPath(reference);
  const folder = rootId.slice(0, rootId.lastIndexOf("/") + 1);
  if (!folder || !reference.startsWith(folder)) return undefined;
  const path = fileURLToPath(new URL(`./${reference.slice(folder.length)}`, rootFile));
  return isFile(path) ? path : undefined;
}

function lenientRegExp(pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return new RegExp(pattern);
  }
}
