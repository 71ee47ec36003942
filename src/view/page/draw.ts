import { memberOf, Status } from "../calls.js";
import { clip } from "../clip.js";
import { inputText, memberName } from "../describe.js";
import { type Chart, firstWhere } from "./chart.js";
import type { Model } from "./model.js";

export const ROW_HEIGHT = 18;
export const AXIS_HEIGHT = 20;

/** The part of the chart that is on screen. */
export interface Viewport {
  from: number;
  span: number;
  scrollTop: number;
}

interface Surface {
  pen: CanvasRenderingContext2D;
  width: number;
  height: number;
  /** A custom property of the page's theme. */
  theme: (name: string) => string;
}

/** Clears a canvas, and sizes it for the screen's pixels. */
function surfaceOf(canvas: HTMLCanvasElement): Surface {
  const { clientWidth: width, clientHeight: height } = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  pen.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  pen.font = `11px ${style.fontFamily}`;
  pen.textBaseline = "middle";
  return { pen, width, height, theme: (name) => style.getPropertyValue(`--${name}`) };
}

/** Draws the calls on screen. The work depends on the pixels, not on the number of calls. */
export function drawChart(canvas: HTMLCanvasElement, model: Model, chart: Chart, view: Viewport): void {
  const surface = surfaceOf(canvas);
  const { pen, width, height, theme } = surface;
  const { calls, found, selected } = model;
  const scale = width / view.span;
  const x = (place: number): number => Math.max(-2, Math.min((place - view.from) * scale, width + 2));
  const y = (row: number): number => AXIS_HEIGHT + 2 + row * ROW_HEIGHT - view.scrollTop;
  const [tone, raised, unfinished, faded] = [
    theme("bar"),
    theme("bar-raised"),
    theme("bar-unfinished"),
    theme("bar-faded"),
  ];
  const [ink, faint] = [theme("text"), theme("faint")];
  const fills = model.hues.map((hue, member) =>
    calls.members[member]?.kind === "test" ? theme("line") : `hsl(${hue} ${tone})`,
  );
  const letter = pen.measureText("m").width;
  const isFaded = (call: number): boolean => found?.flags[call] === 0;
  // Of the calls that share a pixel, a match or a failure is the one to draw.
  const rank = (call: number): number => (isFaded(call) ? 0 : model.hasFailed(call) ? 2 : 1);

  const ticks = ticksOf(view, width);
  pen.fillStyle = theme("grid");
  for (const place of ticks.places) pen.fillRect(Math.round(x(place)), 0, 1, height);

  for (let row = Math.floor(view.scrollTop / ROW_HEIGHT); row < chart.rows.length && y(row) < height; row++) {
    const list = chart.rows[row] ?? [];
    const at = (index: number): number => list[index] ?? 0;
    let index = firstWhere(list.length, (i) => chart.right(at(i)) >= view.from);
    while (index < list.length && x(chart.left(at(index))) <= width) {
      let call = at(index);
      const left = x(chart.left(call));
      const size = Math.max(1, x(chart.right(call)) - left);
      const edge = view.from + (left + size) / scale;
      const next = size > 1 ? index + 1 : firstWhere(list.length, (i) => chart.right(at(i)) > edge, index + 1);
      for (index++; index < next; index++) if (rank(at(index)) > rank(call)) call = at(index);

      const status = calls.status(call);
      const own =
        status === Status.raised ? raised : status === Status.unfinished ? unfinished : fills[calls.member(call)];
      pen.fillStyle = isFaded(call) ? faded : (own ?? faded);
      pen.fillRect(left, y(row), size > 3 ? size - 1 : size, ROW_HEIGHT - 1);
      const letters = Math.floor((size - 8) / letter);
      if (letters < 4) continue;
      const name = memberName(memberOf(calls, call));
      pen.fillStyle = isFaded(call) ? faint : ink;
      const label = clip(letters > name.length + 3 ? name + inputText(calls, call) : name, letters);
      pen.fillText(label, Math.max(left, 0) + 4, y(row) + ROW_HEIGHT / 2, size - 6);
    }
  }

  if (selected >= 0) {
    const left = x(chart.left(selected));
    pen.strokeStyle = theme("accent");
    pen.lineWidth = 2;
    pen.strokeRect(
      left,
      y(chart.rowOf[selected] ?? 0),
      Math.max(2, x(chart.right(selected)) - left - 1),
      ROW_HEIGHT - 1,
    );
  }

  pen.fillStyle = theme("page");
  pen.fillRect(0, 0, width, AXIS_HEIGHT);
  pen.fillStyle = faint;
  for (const place of ticks.places) pen.fillText(ticks.label(chart.timeAt(place)), x(place) + 4, AXIS_HEIGHT / 2 + 1);
}

function ticksOf({ from, span }: Viewport, width: number): { places: number[]; label: (time: number) => string } {
  const least = Math.max(1, (span * 120) / Math.max(width, 1));
  const power = 10 ** Math.floor(Math.log10(least));
  const step = power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
  const first = Math.ceil(Math.max(0, from) / step);
  const places = Array.from({ length: Math.ceil(span / step) + 1 }, (_, index) => (first + index) * step);
  const [unit, size] = step >= 100_000 ? ["s", 1e6] : ["ms", 1e3];
  const digits = Math.max(0, Math.ceil(Math.log10(size / step)));
  const numbers = new Intl.NumberFormat("en-US", { minimumFractionDigits: digits, maximumFractionDigits: digits });
  return { places: places.filter((place) => place < from + span), label: (time) => numbers.format(time / size) + unit };
}

/** Draws the whole trace as a strip: how deep the calls go, and where the failures and the matches are. */
export function drawOverview(canvas: HTMLCanvasElement, model: Model, chart: Chart): void {
  const { pen, width, height, theme } = surfaceOf(canvas);
  const depths = new Int32Array(width + 1);
  const failures = new Uint8Array(width + 1);
  const matches = new Uint8Array(width + 1);
  const x = (place: number): number => Math.min(width - 1, Math.floor((place / chart.length) * width));
  for (let call = 0; call < model.calls.count; call++) {
    const [left, right, depth] = [x(chart.left(call)), x(chart.right(call)), model.calls.level(call) + 1];
    for (let column = left; column <= right; column++) depths[column] = Math.max(depths[column] ?? 0, depth);
    if (model.failedTests.length === 0 && model.hasFailed(call)) failures[right] = 1;
    if (model.found?.flags[call]) matches[left] = 1;
  }
  for (const test of model.failedTests) failures.fill(1, x(chart.left(test)), x(chart.right(test)) + 2);
  const deepest = depths.reduce((most, depth) => Math.max(most, depth), 1);
  const paint = (colour: string, columns: Int32Array | Uint8Array, box: (value: number) => [number, number]): void => {
    pen.fillStyle = theme(colour);
    columns.forEach((value, column) => {
      const [top, size] = box(value);
      if (value) pen.fillRect(column, top, 1, size);
    });
  };
  paint("overview", depths, (depth) => [height - Math.sqrt(depth / deepest) * (height - 10), height]);
  paint("raised", failures, () => [0, 4]);
  paint("accent", matches, () => [4, 4]);
}
