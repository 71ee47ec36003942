/** What a kind of note means, for a reader who meets it on a code host. */
export interface RuleText {
  short: string;
  full: string;
  help: string;
}

const KNOWN: Record<string, RuleText> = {
  "removed-empty": {
    short: "Empty value that clean removes",
    full: "In a known kind of config this value means the same as no value. In any other file, every empty value goes.",
    help: "Run codemod clean. To keep the value, give it a codemod-keep comment, or store its path under keep in package.json.",
  },
  "kept-empty": {
    short: "Empty value that stays",
    full: "The value may mean something to the tool that reads the file, or an option, a comment or a schema protects it.",
    help: "Nothing needs to be done. --remove takes out a value that a profile keeps.",
  },
  "duplicate-key": {
    short: "Key that is used twice",
    full: "Most readers of JSON take the last value of a key and drop the others in silence.",
    help: "Delete or rename one of them. Until then, clean leaves all their values alone.",
  },
  "left-comment": {
    short: "Comment of a removed value",
    full: "The value that this comment is about goes, and the comment stays on a line of its own.",
    help: "Delete the comment, or use --comments drop or --comments protect.",
  },
  "no-profile": {
    short: "File of an unknown kind",
    full: "No profile knows this file, so all its empty values go, whether or not they mean something.",
    help: "Protect those that do with --keep or --schema.",
  },
  skipped: {
    short: "File that is left alone",
    full: "The command does not handle this file, for the reason that the message gives.",
    help: "If the file should be handled, follow the message. Otherwise leave it out of the arguments.",
  },
  "not-traced": {
    short: "Code that cannot be traced",
    full: "Tracing this code would change what it does, so it is left as it is.",
    help: "Trace its callers instead, or leave it out with --exclude.",
  },
};

/** The text of a rule, or of a level for notes that have none. A user's own rule gets a general one. */
export function ruleText(command: string, rule: string): RuleText {
  const program = `codemod ${command}`;
  if (rule === "would-change") {
    return {
      short: `File that ${program} would change`,
      full: `${program} was run without writing, and found that this file is not as it would leave it.`,
      help: "Run the same command without --check and --dry-run, and commit the result.",
    };
  }
  if (rule === "error") {
    return {
      short: `File on which ${program} failed`,
      full: `${program} could not read, transform or write this file, and left it as it was.`,
      help: "Mend the cause that the message names, or leave the file out with an argument such as '!path'.",
    };
  }
  if (command !== "run" && Object.hasOwn(KNOWN, rule)) return KNOWN[rule] as RuleText;
  return {
    short: `Note of ${program}: ${rule}`,
    full: `${program} reported a note of the kind "${rule}" at this place.`,
    help: `The message says what was found. Run ${program} with --verbose to see every note.`,
  };
}
