import { counted, formatCount, isTest, Status, testsOf } from "../calls.js";
import { memberLabel } from "./call-label.js";
import { button, element, onKeys } from "./dom.js";
import { goToFailure } from "./failure.js";
import type { Model } from "./model.js";

const KEYS: [string, string][] = [
  ["/", "Search names, values and source positions"],
  ["N  Shift+N", "Next and previous match"],
  ["E  Shift+E", "Next and previous failure"],
  ["L  Shift+L", "Next and previous call with recorded lines"],
  ["J  K", "Step forward and back through recorded lines"],
  ["↑ ↓  Home  End", "Move in the tree"],
  ["← →  *", "Collapse, expand, expand all below"],
  ["F  Enter", "Zoom to the selected call"],
  ["W S  wheel", "Zoom in and out"],
  ["A D  drag", "Move left and right"],
  ["0", "Show the whole trace"],
  ["T", "Light or dark"],
];

/** The title, the counts, the search, and the keys that work everywhere. `leave` moves the focus out of the search. */
export function createHeader(model: Model, name: string, leave: () => void): HTMLElement {
  const input = element("input", { type: "search", placeholder: "Search calls and values  /", ariaLabel: "Search" });
  const position = element("output", { ariaLabel: "Matches" });
  const chip = element("button.chip", {
    hidden: true,
    title: "Show all members",
    onclick: () => model.find({ member: undefined }),
  });
  const failures = model.failedTests.length > 0 ? "tests that failed" : "calls that raised or never returned";
  const failed = button("Failed", `Only ${failures}`, () => model.find({ failed: !model.search.failed }));
  const help = createHelp();

  function update(): void {
    const { found, search, selected } = model;
    const index = found?.list.indexOf(selected) ?? -1;
    position.value = found
      ? `${index < 0 ? "" : `${formatCount(index + 1)} of `}${formatCount(found.list.length)}`
      : "";
    failed.ariaPressed = String(search.failed);
    chip.hidden = search.member === undefined;
    if (search.member !== undefined) chip.replaceChildren(memberLabel(model, search.member), " ×");
  }

  const nextMatch = ({ shiftKey }: KeyboardEvent): void =>
    model.step(shiftKey ? -1 : 1, (call) => model.found?.flags[call] === 1);
  const nextFailure = ({ shiftKey }: KeyboardEvent): void => {
    if (!goToFailure(model, shiftKey ? -1 : 1)) model.step(shiftKey ? -1 : 1, (call) => model.hasFailed(call));
  };
  const clear = (): void => {
    input.value = "";
    model.find({ text: "", failed: false, member: undefined });
    leave();
  };
  const toggleTheme = (): void => {
    document.documentElement.classList.toggle("dark");
    model.emit("theme");
  };
  input.addEventListener("input", () => model.find({ text: input.value }));
  onKeys(input, { Enter: nextMatch, Escape: clear, ArrowDown: leave });
  onKeys(help, { Escape: () => help.close() });
  onKeys(document, { n: nextMatch, N: nextMatch, e: nextFailure, E: nextFailure, t: toggleTheme, Escape: clear });
  onKeys(document, { l: () => goToLines(model, 1), L: () => goToLines(model, -1) });
  onKeys(document, { "/": () => input.select(), "?": () => help.showModal() });
  model.on("search", update);
  model.on("select", update);
  update();

  return element(
    "header",
    {},
    element("h1", {}, name),
    counts(model),
    chip,
    element("div.search", {}, input, position),
    failed,
    button("Theme", "Light or dark (T)", toggleTheme),
    button("Keys", "Keyboard shortcuts (?)", () => help.showModal()),
    help,
  );
}

const goToLines = (model: Model, direction: 1 | -1): void =>
  model.step(direction, (call) => model.calls.lines(call).length > 0);

function counts(model: Model): HTMLElement {
  const { calls, failedTests } = model;
  const tests = testsOf(calls).length;
  let [raised, unfinished] = [0, 0];
  const threads = new Set<number>();
  for (let call = 0; call < calls.count; call++) {
    if (isTest(calls, call)) continue;
    if (calls.status(call) === Status.raised) raised++;
    if (calls.status(call) === Status.unfinished) unfinished++;
    threads.add(calls.thread(call));
  }
  return element(
    "p.counts",
    { title: `Recorded ${new Date(calls.began).toLocaleString()}` },
    tests > 0 && element("span", {}, counted(tests, "test")),
    failedTests.length > 0 &&
      element(
        "button.link.raised",
        { title: "Next failure (E)", onclick: () => goToFailure(model, 1) },
        `${formatCount(failedTests.length)} failed`,
      ),
    element("span", {}, counted(calls.count - tests, "call")),
    model.withLines.length > 0 &&
      element(
        "button.link.changes",
        { title: "Next call with recorded lines (L)", onclick: () => goToLines(model, 1) },
        `${formatCount(model.withLines.length)} with lines`,
      ),
    threads.size > 1 && element("span", {}, counted(threads.size, "thread")),
    // Tests raise on purpose.
    raised > 0 && element(tests > 0 ? "span" : "span.raised", {}, `${formatCount(raised)} raised`),
    unfinished > 0 && element("span.unfinished", {}, `${formatCount(unfinished)} never ended`),
  );
}

function createHelp(): HTMLDialogElement {
  const rows = KEYS.map(([keys, action]) =>
    element("tr", {}, element("th", {}, element("kbd", {}, keys)), element("td", {}, action)),
  );
  const dialog = element("dialog", { ariaLabel: "Keyboard shortcuts" }, element("table", {}, ...rows));
  dialog.append(button("Close", "Close (Esc)", () => dialog.close()));
  return dialog;
}
