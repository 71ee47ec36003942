type Child = Node | string | false | undefined;

/** Makes an element from `tag.class.class`. Strings become text nodes: nothing on the page is ever parsed as HTML. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  spec: Tag | `${Tag}.${string}`,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const [tag, ...classes] = spec.split(".");
  const node = Object.assign(document.createElement(tag as Tag), properties);
  node.classList.add(...classes);
  for (const child of children) if (child) node.append(child);
  return node;
}

export function button(label: string, title: string, onclick: () => void): HTMLButtonElement {
  return element("button", { type: "button", title, onclick }, label);
}

/** Runs the action of a key, unless the key is part of one of the browser's own shortcuts. */
export function onKeys(target: HTMLElement | Document, actions: Record<string, (event: KeyboardEvent) => void>): void {
  (target as HTMLElement).addEventListener("keydown", (event) => {
    const isTyping = event.target !== target && event.target instanceof HTMLInputElement;
    const action = actions[event.key];
    if (!action || isTyping || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action(event);
  });
}

/** Wraps work so that it runs once before the next paint, however often it is asked for. */
export function oncePerFrame(work: () => void): () => void {
  let isPending = false;
  return () => {
    if (isPending) return;
    isPending = true;
    requestAnimationFrame(() => {
      isPending = false;
      work();
    });
  };
}

/** Calls `move` for each step of a drag that starts on the target, or `click` when the pointer stayed put. */
export function onDrag(
  target: HTMLElement,
  move: (dx: number, dy: number, event: PointerEvent) => void,
  click?: (event: PointerEvent) => void,
): void {
  let last: PointerEvent | undefined;
  let hasMoved = false;
  target.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    target.setPointerCapture(event.pointerId);
    last = event;
    hasMoved = false;
  });
  target.addEventListener("pointermove", (event) => {
    if (!last) return;
    const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
    hasMoved ||= Math.hypot(dx, dy) > 3;
    if (!hasMoved) return;
    last = event;
    move(dx, dy, event);
  });
  target.addEventListener("pointerup", (event) => {
    if (last && !hasMoved) click?.(event);
    last = undefined;
  });
  target.addEventListener("pointercancel", () => {
    last = undefined;
  });
}
