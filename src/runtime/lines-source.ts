import { isOn } from "./host.js";
import { isSecretName } from "./secrets.js";

/** A name, perhaps a type, `=` or `:`, perhaps a fallback such as `env.X ??`, and a string on the same line. */
const NAMED_STRING =
  /(?<![\w$-])([\w$-]{3,60})(["']?\]?(?:\??: *\w+ *=| *(?:\?\?|\|\|)?=| *:) *(?:[\w$.]+ *(?:\?\?|\|\|) *)?)("(?:[^"\\\n]|\\.){3,}"|'(?:[^'\\\n]|\\.){3,}'|`[^`$\n]{3,}`)/g;

/** Source text without the strings that it gives to secrets, as in `const apiKey = "…"`. Its lines stay in place. */
export function withoutSecrets(source: string): string {
  if (isOn("CODEMOD_TRACE_SECRETS")) return source;
  return source.replace(NAMED_STRING, (whole, name: string, between: string, text: string) =>
    isSecretName(name) ? `${name}${between}${text[0]}[hidden]${text[0]}` : whole,
  );
}
