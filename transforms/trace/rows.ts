import type { GroupRow, MemberRow } from "../../src/runtime/table.js";

/** The rows of a file's table, in the order of the guards' numbers. */
export class TableRows {
  readonly groups: GroupRow[] = [];
  /** For built code, the source file of each guard. */
  readonly files: (string | undefined)[] = [];
  readonly counts = { classes: 0, members: 0, functions: 0 };
  #opened: GroupRow | undefined;

  /** The rows that follow under this name are those of a new class. */
  openClass(name: string, position: [line: number, column: number]): void {
    this.#opened = [name, ...position];
  }

  /** Adds the row of a member, or with no `owner` that of a function, and gives its number. */
  add(owner: string, row: MemberRow, file?: string): number {
    const last = this.groups.at(-1);
    const group: GroupRow = owner ? (this.#opened as GroupRow) : last?.[0] === "" ? last : ["", 0, 0];
    if (group !== last) this.groups.push(group);
    if (group !== last && owner) this.counts.classes++;
    if (!owner) this.counts.functions++;
    else if (row[0] !== "fields" && row[0] !== "statics") this.counts.members++;
    group.push(row);
    return this.files.push(file) - 1;
  }
}
