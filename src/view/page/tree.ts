import { printable } from "../../runtime/format.js";
import { durationOf, formatCount, isLate, isTest, memberOf, testOf } from "../calls.js";
import { threadName, timeText } from "../describe.js";
import { callLabel } from "./call-label.js";
import { element, oncePerFrame, onKeys } from "./dom.js";
import type { Model } from "./model.js";
import { Outline } from "./outline.js";

const ROW_HEIGHT = 24;
const INDENT = 14;
/** Deep in a recursion, the rows on screen move left together so that they stay readable. */
const DEEPEST_FIRST_INDENT = 8;

/** The call tree. Only the rows on screen exist as elements. */
export function createTree(model: Model): HTMLElement {
  const { calls } = model;
  const outline = new Outline(model);
  const shown = element("div.shown", { role: "presentation" });
  const spacer = element("div.spacer", { role: "presentation" }, shown);
  const tree = element("div.tree", { role: "tree", ariaLabel: "Calls", tabIndex: 0 }, spacer);
  const hasChildren = (call: number): boolean => calls.after(call) > call + 1;
  const rowsOnScreen = (): number => Math.ceil(tree.clientHeight / ROW_HEIGHT);

  // So that a closed row can tell that something failed inside it.
  const failsBelow = new Uint8Array(calls.count);
  for (let call = calls.count - 1; call >= 0; call--) {
    if (calls.parent(call) >= 0 && (failsBelow[call] || model.hasFailed(call))) failsBelow[calls.parent(call)] = 1;
  }

  function createRow(call: number, previous: number | undefined, shift: number): HTMLElement {
    const ofTest = isTest(calls, call);
    const { file, omitted } = memberOf(calls, call);
    const startsThread =
      calls.threads.length > 1 &&
      calls.parent(call) < 0 &&
      !ofTest &&
      (previous === undefined || calls.thread(previous) !== calls.thread(call));
    const earlier = calls.parent(call) < 0 && previous !== undefined ? testOf(calls, previous) : undefined;
    const startsFile = ofTest && file !== "" && (earlier === undefined || memberOf(calls, earlier).file !== file);
    const below = formatCount(calls.after(call) - call - 1);
    const row = element(
      "div.row",
      { role: "treeitem", id: `call-${call}`, ariaLevel: String(calls.level(call) + 1) },
      element("span.caret"),
      callLabel(model, call),
      isLate(calls, call) && element("span.tag", { title: "It began after its caller had ended" }, "late"),
      calls.lines(call).length > 0 && element("span.tag.lines", { title: "Its lines were recorded" }, "lines"),
      Boolean(omitted) && element("span.tag", { title: "The page has no room for its calls" }, "left out"),
      startsFile && element("span.tag", { title: printable(file) }, printable(file.replace(/.*\//, ""))),
      startsThread && element("span.tag", {}, threadName(calls, call)),
      element(failsBelow[call] && !ofTest ? "span.number.raised" : "span.number", {}, hasChildren(call) && below),
      element("span.number", {}, timeText(calls, call, durationOf(calls, call))),
      element("span.number", {}, timeText(calls, call, calls.self(call))),
    );
    row.dataset.call = String(call);
    row.ariaSelected = String(call === model.selected);
    if (hasChildren(call)) row.ariaExpanded = String(outline.isOpen(call));
    row.classList.toggle("context", model.found?.flags[call] === 0);
    row.style.paddingLeft = `${(calls.level(call) - shift) * INDENT + 4}px`;
    return row;
  }

  function render(): void {
    spacer.style.height = `${outline.rows.length * ROW_HEIGHT}px`;
    const first = Math.floor(tree.scrollTop / ROW_HEIGHT);
    const visible = outline.rows.slice(first, first + rowsOnScreen() + 1);
    const shift = Math.max(0, Math.min(...visible.map(calls.level)) - DEEPEST_FIRST_INDENT);
    shown.style.top = `${first * ROW_HEIGHT}px`;
    shown.replaceChildren(...visible.map((call, index) => createRow(call, outline.rows[first + index - 1], shift)));
    if (outline.rows.length === 0) shown.append(element("p.empty", {}, model.found ? "No call matches." : "No calls."));
    if (visible.includes(model.selected)) tree.setAttribute("aria-activedescendant", `call-${model.selected}`);
    else tree.removeAttribute("aria-activedescendant");
  }

  function scrollToSelected(): void {
    spacer.style.height = `${outline.rows.length * ROW_HEIGHT}px`;
    const top = Math.max(0, outline.rowOf(model.selected)) * ROW_HEIGHT;
    const nearest = Math.min(top, Math.max(tree.scrollTop, top + ROW_HEIGHT - tree.clientHeight));
    // A step scrolls by a row, and a jump puts the call among its surroundings.
    tree.scrollTop = Math.abs(nearest - tree.scrollTop) > 2 * ROW_HEIGHT ? top - tree.clientHeight / 2 : nearest;
    render();
  }

  function setOpen(call: number, isOpen: boolean, withAllBelow = false): void {
    if (call >= 0) outline.setOpen(call, isOpen, withAllBelow);
    render();
  }

  function move(distance: number): void {
    const row = outline.rowOf(model.selected) + distance;
    model.select(outline.rows[Math.max(0, Math.min(row, outline.rows.length - 1))]);
  }

  const isExpanded = (call: number): boolean => call >= 0 && hasChildren(call) && outline.isOpen(call);
  onKeys(tree, {
    ArrowDown: () => move(1),
    ArrowUp: () => move(-1),
    PageDown: () => move(rowsOnScreen() - 1),
    PageUp: () => move(1 - rowsOnScreen()),
    Home: () => move(-Infinity),
    End: () => move(Infinity),
    ArrowRight: () => (model.selected < 0 || isExpanded(model.selected) ? move(1) : setOpen(model.selected, true)),
    ArrowLeft: () => {
      if (isExpanded(model.selected)) setOpen(model.selected, false);
      else if (model.selected >= 0) model.select(calls.parent(model.selected));
    },
    "*": () => setOpen(model.selected, true, true),
    Enter: () => model.emit("zoom"),
  });
  tree.addEventListener("click", (event) => {
    const target = event.target as HTMLElement;
    const row = target.closest<HTMLElement>(".row");
    if (!row) return;
    const call = Number(row.dataset.call);
    model.select(call);
    if (target.matches(".caret")) setOpen(call, !outline.isOpen(call), event.altKey);
    // The first click replaced the row, so the browser sends no `dblclick`.
    else if (event.detail === 2) model.emit("zoom");
  });
  tree.addEventListener("scroll", oncePerFrame(render));
  new ResizeObserver(render).observe(tree);
  model.on("select", () => {
    outline.reveal(model.selected);
    scrollToSelected();
  });
  model.on("search", () => {
    outline.narrow();
    if (!model.found && model.selected >= 0) outline.reveal(model.selected);
    scrollToSelected();
  });
  return tree;
}
