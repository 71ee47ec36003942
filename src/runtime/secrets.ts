const SECRET_WORD =
  / (pass(word|wd|phrase|code)s?|pass|pwd|secrets?|token|credentials?|authorization|cookies?|jwt|bearer|otp|cvv|ssn) /;
const SECRET_PHRASE =
  / (api|access|private|signing|encryption) ?keys? | (card ?number|connection ?string|session ?id) /;
const SECRET_ENDING = /(password|passwd|secret|token) /;

/** Whether a parameter, key or variable name marks its value as a secret: `apiKey` does, `tokenizer` does not. */
export function isSecretName(name: string): boolean {
  const words = ` ${name.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/[^a-zA-Z]+/g, " ")} `.toLowerCase();
  return SECRET_WORD.test(words) || SECRET_PHRASE.test(words) || SECRET_ENDING.test(words);
}

/** Names that are harmless in code, and in a query mostly carry a key or a one-time code. */
const SECRET_PARAMETER = /^(key|code|auth|sig|sid|session)$|signature$/i;
const PARAMETER = /([?&#])([^\s=&#?]{1,100})=([^\s&#]+)/g;
const PASSWORD = /(:\/\/[^\s:/?#@]*:)[^\s/?#]+@/g;

const decoded = (text: string): string =>
  text.replace(/%([0-7][\da-f])/gi, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));

/** Whether the name of a parameter in a URL's query marks its value as a secret. */
export const isSecretParameter = (name: string): boolean => SECRET_PARAMETER.test(name) || isSecretName(name);

/** Hides the password, and the secrets in the query, of each URL in a text. */
export function hideUrlSecrets(text: string): string {
  if (!text.includes("?") && !text.includes("://")) return text;
  return text
    .replace(PASSWORD, "$1[hidden]@")
    .replace(PARAMETER, (whole, mark: string, name: string, value: string) => {
      // The value may be a URL itself, as that of a redirect is.
      const inner = decoded(value);
      return isSecretParameter(decoded(name)) || hideUrlSecrets(inner) !== inner ? `${mark}${name}=[hidden]` : whole;
    });
}
