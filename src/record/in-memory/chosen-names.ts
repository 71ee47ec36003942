import type { Choices } from "../../../transforms/trace/options.js";

const FLAGS = { classes: "--class", members: "--member", functions: "--function", lines: "--lines" } as const;

type List = keyof typeof FLAGS;

/** The names that were chosen, each with its flag, as `--class Cart`. */
export function chosenNames(choices: Choices, keeps = (_list: List, _name: string): boolean => true): string[] {
  return (Object.keys(FLAGS) as List[]).flatMap((list) =>
    choices[list].filter((name) => keeps(list, name)).map((name) => `${FLAGS[list]} ${name}`),
  );
}
