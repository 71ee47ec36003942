/** A function answers to its whole name, to its last part as a member does, and a handler also to its call alone. */
export function functionAliases(name: string): string[] {
  const label = name.search(/\(["`].*\)$/);
  return [name, label < 0 ? name.slice(name.lastIndexOf(".") + 1) : name.slice(0, label)];
}
