import { stringify } from "../json.js";
import { dataOf, functionName, isInert, isObject, ownText } from "./reflect.js";
import { keyName } from "./sink.js";
import { clip, showsSecrets } from "./style.js";
import { reactEvent } from "./web-forms.js";

const SHOWN_PROPS = 4;

/** React's objects have no class to go by, and are known by their first key. */
export function reactForm(value: object, firstKey: string | undefined): string | undefined {
  if (firstKey === "$$typeof") return elementForm(value);
  return firstKey === "_reactName" ? (reactEvent(value, "") as string) : undefined;
}

/** `<Button label="Pay" onClick={…}>…</Button>` */
function elementForm(element: object): string | undefined {
  const mark = dataOf(element, "$$typeof");
  if (typeof mark !== "symbol" || !/^react\.(transitional\.)?element$/.test(mark.description ?? "")) return undefined;
  const name = typeName(dataOf(element, "type"), 3) || "Anonymous";
  const props = dataOf(element, "props");
  const keys = isObject(props) && isInert(props) ? Object.keys(props).filter((key) => key !== "children") : [];
  const shown = keys.slice(0, SHOWN_PROPS).map((key) => ` ${key}=${propText(key, dataOf(props, key))}`);
  const opening = `<${name}${shown.join("")}${keys.length > SHOWN_PROPS ? " …" : ""}`;
  const children = dataOf(props, "children");
  if (children === undefined) return `${opening} />`;
  return `${opening}>${typeof children === "string" ? clip(children, 40) : "…"}</${name}>`;
}

function propText(key: string, value: unknown): string {
  if (keyName(key).secret && !showsSecrets) return "[hidden]";
  if (typeof value === "string") return stringify(clip(value, 40));
  return isObject(value) ? "{…}" : `{${String(value)}}`;
}

/** `memo` and `forwardRef` wrap a component, and may wrap each other. */
function typeName(type: unknown, wrappers: number): string {
  if (typeof type === "string") return type;
  if (typeof type === "symbol") {
    return (type.description ?? "").replace(/(?:^react\.|_)(\w)/g, (_, letter: string) => letter.toUpperCase());
  }
  const own = ownText(type, "displayName") || functionName(type);
  return own || (wrappers > 0 ? typeName(dataOf(type, "type") ?? dataOf(type, "render"), wrappers - 1) : "");
}
