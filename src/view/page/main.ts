import { type Payload, unpack } from "../payload.js";
import { createDetails } from "./details.js";
import { button, element, onDrag, onKeys } from "./dom.js";
import { goToFailure } from "./failure.js";
import { createHeader } from "./header.js";
import { createMembers } from "./members.js";
import { Model } from "./model.js";
import { createSource } from "./source.js";
import { createTimeline } from "./timeline.js";
import { createTree } from "./tree.js";

async function readPayload(): Promise<Payload> {
  const text = atob(document.getElementById("trace")?.textContent ?? "");
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

/** The tree and the table of members, as two tabs. */
function createTabs(model: Model, tree: HTMLElement): HTMLElement {
  const columns = element(
    "div.columns",
    { ariaHidden: "true" },
    ...["Below", "Total", "Self"].map((title) => element("span.number", {}, title)),
  );
  const tabs = [
    button("Calls", "The call tree", () => show(0)),
    button("Members", "Totals for each member", () => show(1)),
  ];
  const pane = element("section.pane", {}, element("nav", {}, ...tabs, columns), tree);
  let members: HTMLElement | undefined;

  function show(index: number): void {
    tabs.forEach((tab, own) => {
      tab.ariaPressed = String(own === index);
    });
    if (index === 1) members ??= pane.appendChild(createMembers(model));
    const hadFocus = members?.contains(document.activeElement);
    if (members) members.hidden = index !== 1;
    // The tree keeps its size under the table, so that it can scroll to a call that is selected meanwhile.
    pane.classList.toggle("covered", index === 1);
    if (index === 0 && hadFocus) tree.focus();
  }

  model.on("search", () => show(0));
  show(0);
  return pane;
}

function createSplitter(above: HTMLElement): HTMLElement {
  const splitter = element("div.splitter", { role: "separator", tabIndex: 0, ariaLabel: "Height of the timeline" });
  const grow = (pixels: number): void => {
    above.style.height = `${Math.max(40, Math.min(above.offsetHeight + pixels, innerHeight - 160))}px`;
  };
  onDrag(splitter, (_dx, dy) => grow(dy));
  onKeys(splitter, { ArrowUp: () => grow(-36), ArrowDown: () => grow(36) });
  return splitter;
}

function followSystemTheme(model: Model): void {
  const dark = matchMedia("(prefers-color-scheme: dark)");
  const follow = (): void => {
    document.documentElement.classList.toggle("dark", dark.matches);
    model.emit("theme");
  };
  dark.addEventListener("change", follow);
  follow();
}

/** Keeps the selected call in the address, so that a link or a reload comes back to it. */
function followAddress(model: Model): void {
  const follow = (): void => {
    if (!/^#\d+$/.test(location.hash)) return;
    model.select(Number(location.hash.slice(1)));
    model.emit("zoom");
  };
  let timer: ReturnType<typeof setTimeout> | undefined;
  model.on("select", () => {
    // Browsers limit how often the address may change, and a held key would pass the limit.
    clearTimeout(timer);
    timer = setTimeout(() => history.replaceState(null, "", `#${model.selected}`), 200);
  });
  addEventListener("hashchange", follow);
  follow();
}

function start(payload: Payload): void {
  const model = new Model(unpack(payload));
  const tree = createTree(model);
  const timeline = createTimeline(model);
  const side = element("div.side", {}, createDetails(model), createSource(model));
  document.title = `${payload.name} · trace`;
  followSystemTheme(model);
  document.body.replaceChildren(
    createHeader(model, payload.name, () => tree.focus()),
    ...payload.warnings.map((warning) => element("p.warning", { role: "alert" }, warning)),
    timeline,
    createSplitter(timeline),
    element(
      payload.sources.some(({ lines }) => lines.length > 0) ? "main.with-source" : "main",
      {},
      createTabs(model, tree),
      side,
    ),
  );
  // After a click on the chart, the arrow keys go on from the call that was clicked.
  timeline.querySelector(".chart")?.addEventListener("click", () => tree.focus());
  followAddress(model);
  if (model.selected < 0 && !goToFailure(model, 1)) model.select(model.withLines[0]);
  tree.focus();
}

readPayload()
  .then(start)
  .catch((error: unknown) =>
    document.body.replaceChildren(element("p.warning", {}, `The trace did not open: ${error}`)),
  );
