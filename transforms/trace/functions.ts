import { basename, dirname } from "node:path";
import type { ts } from "ts-morph";
import { typescript } from "../../src/engine/transform/typescript.js";
import { calleePath, ITERATORS, LISTENERS, labelOf, verbOf, WRAPPERS } from "./callees.js";
import { className, isVeil, type Member, memberName, roleOf, unveil } from "./members.js";

/** A node with those above it: `path[index]`. */
export interface FunctionPlace {
  path: readonly ts.Node[];
  index: number;
}

type Call = ts.CallExpression | ts.NewExpression;

/** Describes the function that a path ends with, unless it is a class's member, has no body or is a small callback. */
export function functionAt(path: readonly ts.Node[], file: ts.SourceFile): Member | undefined {
  const ts = typescript();
  const index = path.length - 1;
  const fn = path[index] as Member["fn"];
  if (!fn.body || isClassMember({ path, index }) || onlyImports(fn)) return undefined;
  const name = functionName({ path, index }, file);
  const role = roleOf(fn);
  if (name === undefined || !role) return undefined;
  const holder = ts.isExpression(fn) ? (path[outermost({ path, index }) - 1] as ts.Node) : fn;
  const isNamed = ts.isVariableDeclaration(holder) || ts.isPropertyAssignment(holder);
  return { element: isNamed ? holder : fn, fn, role, name, isStatic: false };
}

function isClassMember({ path, index }: FunctionPlace): boolean {
  const ts = typescript();
  const parent = path.findLast((node, at) => at < index && !isVeil(node)) as ts.Node;
  return ts.isClassLike(parent) || ts.isPropertyDeclaration(parent);
}

/** Bundlers and routers read the path out of `() => import("./page")`. */
function onlyImports({ body }: Member["fn"]): boolean {
  const ts = typescript();
  let node: ts.Node = body;
  while (ts.isCallExpression(node) || ts.isPropertyAccessExpression(node)) node = node.expression;
  return node.kind === ts.SyntaxKind.ImportKeyword;
}

/** The index of the widest expression that a value can be the whole of, or an item of. */
export function outermost({ path, index }: FunctionPlace): number {
  const ts = typescript();
  const { BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  const passesOn = (node: ts.Node): boolean =>
    isVeil(node) ||
    ts.isConditionalExpression(node) ||
    ts.isArrayLiteralExpression(node) ||
    (ts.isBinaryExpression(node) && [BarBarToken, QuestionQuestionToken].includes(node.operatorToken.kind));
  let at = index;
  while (passesOn(path[at - 1] as ts.Node)) at--;
  return at;
}

/** The call that a value is an argument of. */
export function receiverOf(place: FunctionPlace): (FunctionPlace & { call: Call }) | undefined {
  const { path } = place;
  const at = outermost(place);
  const call = path[at - 1] as ts.Node;
  const isArgument = typescript().isCallOrNewExpression(call) && call.expression !== path[at];
  return isArgument ? { path, index: at - 1, call } : undefined;
}

function functionName(place: FunctionPlace, file: ts.SourceFile): string | undefined {
  const ts = typescript();
  const { path, index } = place;
  const fn = path[index] as Member["fn"];
  if (ts.isFunctionDeclaration(fn)) return fn.name?.text ?? moduleName(file);
  if (!ts.isExpression(fn)) return keyName({ path, index }, file);
  const own = fn.name?.getText(file);
  const parent = path[outermost(place) - 1] as ts.Node;
  const isShort = (!ts.isBlock(fn.body) || fn.body.statements.length === 0) && !fn.modifiers;
  if (ts.isCallOrNewExpression(parent)) return own ?? handlerName(place, isShort, file);
  const isEvent = ts.isJsxExpression(parent) && /\.(on[A-Z]\w*|action)$/.test(boundName(place, file) ?? "");
  const isIncidental = ts.isJsxExpression(parent) || ts.isReturnStatement(parent) || ts.isArrowFunction(parent);
  const isItem = ts.isArrayLiteralExpression(path[index - 1] as ts.Node);
  if (isIncidental || isItem) return own ?? (isShort && !isEvent ? undefined : boundName(place, file));
  const bound = boundName(place, file);
  return bound === moduleName(file) ? (own ?? bound) : (bound ?? own);
}

/** The name of a function that is passed to a call: the name that the result gets, or that of the call. */
function handlerName(place: FunctionPlace, isShort: boolean, file: ts.SourceFile): string | undefined {
  const ts = typescript();
  const receiver = receiverOf(place);
  if (!receiver || ITERATORS.has(verbOf(receiver.call))) return undefined;
  const isListener = ({ call }: { call: Call }): boolean =>
    LISTENERS.has(verbOf(call)) || labelOf(call, file) !== undefined;
  // In `app.get("/", guarded(async () => …))` the route is the useful name.
  let outer = receiver;
  for (let next = receiverOf(outer); next && !isListener(outer); next = receiverOf(outer)) outer = next;
  if (isListener(outer) && (outer === receiver || !isShort)) return callName(outer.call, file);

  const holder = place.path[outermost(outer) - 1] as ts.Node;
  const isLocal = place.path.some((node, at) => at < outer.index && ts.isFunctionLike(node));
  const isWrapper = WRAPPERS.has(verbOf(receiver.call));
  // Angular's `forwardRef(() => Class)` has the name of React's wrapper, and no parameters.
  if (verbOf(receiver.call) === "forwardRef" && (place.path[place.index] as Member["fn"]).parameters.length === 0)
    return undefined;
  const names =
    isWrapper ||
    (!isLocal && !/^(then|catch|finally)$/.test(verbOf(receiver.call))) ||
    (ts.isPropertyAssignment(holder) && !isShort);
  return (names ? boundName(outer, file) : undefined) ?? (isShort ? undefined : callName(receiver.call, file));
}

function callName(call: Call, file: ts.SourceFile): string {
  const label = labelOf(call, file);
  return (calleePath(call.expression, file) || "(anonymous)") + (label === undefined ? "" : `(${label})`);
}

/** The name of what a value is assigned to, or returned from. */
function boundName(place: FunctionPlace, file: ts.SourceFile): string | undefined {
  const ts = typescript();
  const { path } = place;
  const index = outermost(place) - 1;
  const holder = path[index] as ts.Node;
  if (ts.isVariableDeclaration(holder)) return ts.isIdentifier(holder.name) ? holder.name.text : undefined;
  if (ts.isPropertyAssignment(holder)) return keyName({ path, index }, file);
  if (ts.isExportAssignment(holder)) return moduleName(file);
  if (ts.isPropertyDeclaration(holder)) return memberPath({ path, index }, file);
  if (ts.isJsxExpression(holder)) {
    const [element, , attribute] = path.slice(index - 3, index) as [ts.JsxOpeningElement, ts.Node, ts.Node];
    return ts.isJsxAttribute(attribute)
      ? `${element.tagName.getText(file)}.${attribute.name.getText(file)}`
      : undefined;
  }
  if (ts.isReturnStatement(holder) || ts.isArrowFunction(holder)) {
    const maker = { path, index: path.findLastIndex((node, at) => at <= index && ts.isFunctionLike(node)) };
    if (maker.index < 0) return undefined;
    const name = ts.isClassLike(path[maker.index - 1] as ts.Node) ? memberPath(maker, file) : functionName(maker, file);
    return name && `${name}()`;
  }
  if (!ts.isBinaryExpression(holder) || !isAssignment(holder) || holder.left === path[index + 1]) return undefined;
  const target = calleePath(holder.left, file);
  if (/^(module\.)?exports(\.default)?$/.test(target)) return moduleName(file);
  return target.replace(/^(module\.)?exports\.|\.prototype(?=[.[]|$)/, "") || undefined;
}

export function isAssignment({ operatorToken: { kind } }: ts.BinaryExpression): boolean {
  const { FirstAssignment, LastAssignment } = typescript().SyntaxKind;
  return kind >= FirstAssignment && kind <= LastAssignment;
}

function memberPath({ path, index }: FunctionPlace, file: ts.SourceFile): string {
  const owner = className(path[index - 1] as ts.ClassLikeDeclaration, path.slice(0, index - 1));
  return `${owner}.${memberName(path[index] as ts.ClassElement, file)}`;
}

/** The name of an object's member, after that of the object if it has one: `orders.find`. */
function keyName({ path, index }: FunctionPlace, file: ts.SourceFile): string {
  const ts = typescript();
  const key = memberName(path[index] as ts.ObjectLiteralElement, file);
  const object = { path, index: index - 1 };
  const holder = path[outermost(object) - 1] as ts.Node;
  if (ts.isBinaryExpression(holder) && calleePath(unveil(holder.left), file) === "module.exports") return key;
  const receiver = receiverOf(object);
  const owner = receiver ? (boundName(receiver, file) ?? callName(receiver.call, file)) : boundName(object, file);
  return owner === undefined ? key : `${owner}${key.startsWith("[") ? "" : "."}${key}`;
}

/** What a default export is called: its file's name, or for an index its folder's. */
function moduleName({ fileName }: ts.SourceFile): string {
  const name = basename(fileName).replace(/\.\w+$/, "");
  return name === "index" ? basename(dirname(fileName)) : name;
}
