import { durationOf } from "../calls.js";
import { formatMicroseconds, timeText } from "../describe.js";
import { callLabel } from "./call-label.js";
import { Chart } from "./chart.js";
import { button, element, oncePerFrame, onDrag, onKeys } from "./dom.js";
import { AXIS_HEIGHT, drawChart, drawOverview, ROW_HEIGHT } from "./draw.js";
import type { Model } from "./model.js";

/** In microseconds, which is as fine as a trace's times are. */
const NARROWEST = 10;

/** A flame chart to zoom and drag, under a strip that shows the whole trace. */
export function createTimeline(model: Model): HTMLElement {
  const chart = new Chart(model.calls);
  const canvas = element("canvas", { role: "img", ariaLabel: "Calls over time. The tree lists the same calls." });
  const spacer = element("div", {}, canvas);
  const scroller = element("div.chart", { tabIndex: -1 }, spacer);
  const strip = element("canvas");
  const lens = element("div.lens");
  const overview = element("div.overview", {}, strip, lens);
  const tooltip = element("div.tooltip", { hidden: true });
  const width = element("output", { ariaLabel: "Time on screen" });
  let from = 0;
  let span = 1;

  const redraw = oncePerFrame(() => drawChart(canvas, model, chart, { from, span, scrollTop: scroller.scrollTop }));
  const redrawOverview = oncePerFrame(() => drawOverview(strip, model, chart));

  function show(start: number, length: number): void {
    const whole = Math.max(chart.length * 1.002, NARROWEST);
    span = Math.max(NARROWEST, Math.min(length, whole));
    from = Math.max(0, Math.min(start, whole - span));
    lens.style.left = `${(from / whole) * 100}%`;
    lens.style.width = `${(span / whole) * 100}%`;
    width.value = formatMicroseconds(span);
    tooltip.hidden = true;
    redraw();
  }
  const showAll = (): void => show(0, Infinity);
  const pan = (share: number): void => show(from + share * span, span);

  /** Zooms about a share of the width: by default the selected call if it is on screen, or else the middle. */
  function zoom(factor: number, about?: number): void {
    const selected = ((chart.left(model.selected) + chart.right(model.selected)) / 2 - from) / span;
    const share = about ?? (model.selected >= 0 && selected >= 0 && selected <= 1 ? selected : 0.5);
    const length = Math.max(NARROWEST, span * factor);
    show(from + share * (span - length), length);
  }

  function reveal(call: number): void {
    const [left, right] = [chart.left(call), chart.right(call)];
    if (right < from || left > from + span) show(left - Math.max(span - (right - left), span / 5) / 2, span);
    const top = (chart.rowOf[call] ?? 0) * ROW_HEIGHT;
    const room = scroller.clientHeight - AXIS_HEIGHT - ROW_HEIGHT;
    if (top < scroller.scrollTop || top > scroller.scrollTop + room) scroller.scrollTop = top - room / 3;
    redraw();
  }

  function zoomToSelected(): void {
    if (model.selected < 0) return;
    const length = Math.max(NARROWEST, durationOf(model.calls, model.selected) * 1.2);
    show((chart.left(model.selected) + chart.right(model.selected) - length) / 2, length);
    reveal(model.selected);
  }

  function callUnder({ offsetX, offsetY }: MouseEvent): number | undefined {
    const row = Math.floor((offsetY - AXIS_HEIGHT - 2 + scroller.scrollTop) / ROW_HEIGHT);
    const pixel = span / canvas.clientWidth;
    return offsetY < AXIS_HEIGHT ? undefined : chart.callAt(row, from + offsetX * pixel, 3 * pixel);
  }

  function hover(event: PointerEvent): void {
    const call = event.buttons === 0 ? callUnder(event) : undefined;
    tooltip.hidden = call === undefined;
    canvas.classList.toggle("over-call", call !== undefined);
    if (call === undefined) return;
    const time = element("b", {}, timeText(model.calls, call, durationOf(model.calls, call)));
    tooltip.replaceChildren(time, callLabel(model, call));
    tooltip.style.left = `${Math.max(0, Math.min(event.clientX + 12, innerWidth - tooltip.offsetWidth - 8))}px`;
    tooltip.style.top = `${event.clientY + 16}px`;
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : ROW_HEIGHT;
    const [dx, dy] = [event.deltaX * unit, event.deltaY * unit];
    if (event.shiftKey) scroller.scrollTop += dx + dy;
    else if (Math.abs(dx) > Math.abs(dy)) pan(dx / canvas.clientWidth);
    // A pinch on a touchpad arrives as a slow wheel with Ctrl.
    else zoom(Math.exp(dy * (event.ctrlKey ? 0.01 : 0.003)), event.offsetX / canvas.clientWidth);
  }

  function skipIdle(skip: boolean): void {
    chart.skipIdle(skip);
    idle.ariaPressed = String(skip);
    showAll();
    redrawOverview();
  }

  const idle = button("Skip idle", "Shorten the time in which no traced call ran", () =>
    skipIdle(idle.ariaPressed !== "true"),
  );
  const centre = ({ offsetX }: PointerEvent): void =>
    show((offsetX / overview.clientWidth) * chart.length - span / 2, span);
  const drag = (dx: number, dy: number): void => {
    pan(-dx / canvas.clientWidth);
    scroller.scrollTop -= dy;
  };
  onDrag(overview, (_dx, _dy, event) => centre(event), centre);
  onDrag(canvas, drag, (event) => model.select(callUnder(event)));
  canvas.addEventListener("dblclick", zoomToSelected);
  canvas.addEventListener("wheel", wheel, { passive: false });
  canvas.addEventListener("pointermove", hover);
  canvas.addEventListener("pointerleave", () => {
    tooltip.hidden = true;
  });
  scroller.addEventListener("scroll", redraw);
  const [zoomIn, zoomOut] = [(): void => zoom(0.5), (): void => zoom(2)];
  onKeys(document, { w: zoomIn, "+": zoomIn, "=": zoomIn, s: zoomOut, "-": zoomOut });
  onKeys(document, { a: () => pan(-0.25), d: () => pan(0.25), f: zoomToSelected, "0": showAll });

  const redrawBoth = (): void => {
    redraw();
    redrawOverview();
  };
  new ResizeObserver(() => {
    canvas.style.height = `${scroller.clientHeight}px`;
    redrawBoth();
  }).observe(scroller);
  model.on("select", () => reveal(model.selected));
  model.on("zoom", zoomToSelected);
  model.on("search", redrawBoth);
  model.on("theme", redrawBoth);
  spacer.style.height = `${AXIS_HEIGHT + chart.rows.length * ROW_HEIGHT}px`;
  skipIdle(chart.isMostlyIdle);

  const tools = [
    button("−", "Zoom out (S)", zoomOut),
    button("+", "Zoom in (W)", zoomIn),
    button("All", "Show all (0)", showAll),
  ];
  const bar = element("div.bar", {}, overview, width, ...tools, idle);
  return element("section.timeline", { ariaLabel: "Timeline" }, bar, scroller, tooltip);
}
