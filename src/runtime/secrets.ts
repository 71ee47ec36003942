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
