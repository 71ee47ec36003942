import { counted, formatCount } from "../calls.js";
import { formatMicroseconds } from "../describe.js";
import { totalsOf } from "../totals.js";
import { memberLabel } from "./call-label.js";
import { button, element } from "./dom.js";
import type { Model } from "./model.js";

const COLUMNS = [
  ["calls", "Calls", formatCount],
  ["errors", "Errors", formatCount],
  ["total", "Total", formatMicroseconds],
  ["self", "Self", formatMicroseconds],
] as const;
const MOST_ROWS = 1000;

/** The summary: a sortable table with a row for each member. Choosing one lists its calls. */
export function createMembers(model: Model): HTMLElement {
  const totals = totalsOf(model.calls);
  const body = element("tbody");
  const headings = COLUMNS.map(([key, title]) =>
    element(
      "th",
      {},
      button(title, `Sort by ${key}`, () => sortBy(key)),
    ),
  );

  function sortBy(key: (typeof COLUMNS)[number][0]): void {
    totals.sort((a, b) => b[key] - a[key]);
    headings.forEach((heading, index) => {
      heading.ariaSort = COLUMNS[index]?.[0] === key ? "descending" : "none";
    });
    const rows = totals.slice(0, MOST_ROWS).map((total) => {
      const link = element("button.link", { onclick: () => model.find({ member: total.member }) });
      link.append(memberLabel(model, total.member));
      const name = element("td", {}, link, element("span.source", {}, model.calls.members[total.member]?.source));
      name.style.setProperty("--share", `${(total[key] / (totals[0]?.[key] || 1)) * 100}%`);
      const cells = COLUMNS.map(([column, , format]) =>
        element(column === "errors" && total.errors > 0 ? "td.number.raised" : "td.number", {}, format(total[column])),
      );
      return element("tr", {}, name, ...cells);
    });
    body.replaceChildren(...rows);
    if (totals.length > MOST_ROWS) {
      body.append(element("tr", {}, element("td", {}, `… ${counted(totals.length - MOST_ROWS, "more member")}`)));
    }
  }

  sortBy("self");
  const head = element("thead", {}, element("tr", {}, element("th", {}, "Member"), ...headings));
  return element("div.members", {}, element("table", {}, head, body));
}
