import { closeSync, openSync, writeSync } from "node:fs";
import { eventsOf, ndjson, tooMany } from "./traces.js";

/**
 * Writes the trace of a server that takes overlapping requests: ten calls and twenty events each, with distinct values.
 * With `inTests`, each request is a test, and one in a thousand fails.
 */
export function writeBigTrace(path, requests, inTests = false) {
  const file = openSync(path, "w");
  for (let index = 0; index < requests; index++) {
    const at = (from, to) => [index * 4 + from, index * 4 + to];
    const order = { id: `order-${index}`, items: [{ $type: "Item", price: index % 97 }] };
    const ending = index % 1000 === 999 ? { error: tooMany } : { value: { status: 200, order } };
    const steps = ["Auth.check", "Cart.total", "Stock.take"].map((name, step) => ({
      name,
      at: at(step * 3 + 0.5, step * 3 + 3),
      args: [order],
      value: index,
      calls: [
        { name: "Cache.get", at: at(step * 3 + 0.6, step * 3 + 1), args: [`${name}:${index}`] },
        { name: "Db.query", at: at(step * 3 + 1, step * 3 + 2.8), args: ["select 1", [index]], value: [order] },
      ],
    }));
    const request = { name: "Api.handle", at: at(0, 10), args: [`/orders/${index}`], ...ending, calls: steps };
    const renumber = (id) => id && `k3f9x2-${index * 10 + Number(id.slice(2))}`;
    const events = eventsOf([request], { run: "r" }).map((event) => ({
      ...event,
      id: renumber(event.id),
      parent: renumber(event.parent),
      file: `src/${event.class.toLowerCase()}.ts`,
      line: 12,
      column: 3,
    }));
    if (!inTests) {
      writeSync(file, ndjson(events));
      continue;
    }
    const outcome = ending.error ? "failed" : "passed";
    const [start, end] = eventsOf([{ name: `order ${index}`, at: at(0, 10), outcome, error: ending.error }], {
      run: `t${index}`,
    });
    // The runtime writes a line's ids before its values.
    const ofTest = events.map(({ v, event, test: _, ...rest }) => ({ v, event, id: rest.id, test: start.id, ...rest }));
    writeSync(file, ndjson([start, ...ofTest, end]));
  }
  closeSync(file);
}
