// In Shift JIS, GBK and Big5, the second byte of a character may be that of a backslash.
import { encode } from "../../../src/engine/files/encoding.js";

/** Stands in for such a byte. No decoded text holds it. */
const STAND_IN = "\udc5c";

const isLeadOfShiftJis = (byte: number): boolean => (byte > 0x80 && byte < 0xa0) || (byte >= 0xe0 && byte < 0xfd);
const isLeadOfGbkOrBig5 = (byte: number): boolean => byte > 0x80 && byte < 0xff;

/** Whether a text may be the bytes of a legacy encoding, with a backslash where a second byte could be. */
export function mayBeDoubleByte(text: string): boolean {
  return /[\x80-\uffff]\\/.test(text) && (hasStrayBytes(text) || !/[\u0100-\uffff]/.test(text));
}

/**
 * The text as each of these encodings would read it: of the same length, but with no backslash inside a character.
 * There are none unless it shows that it is not Unicode, since `é\` is otherwise a plain mistake.
 */
export function doubleByteReadings(text: string): string[] {
  if (!mayBeDoubleByte(text) || !(hasStrayBytes(text) || /[\x80-\x9f]|[\x80-\xff]{4}/.test(text))) return [];
  const encoding = { charset: hasStrayBytes(text) ? "mixed" : "latin1", bom: "" } as const;
  return [isLeadOfShiftJis, isLeadOfGbkOrBig5].map((isLead) =>
    text.replace(/([\x80-\uffff]+)(\\?)/g, (whole, run: string, backslash: string) => {
      if (!backslash) return whole;
      const endsInLead = encode(run, encoding).reduce((isOpen, byte) => !isOpen && isLead(byte), false);
      return endsInLead ? run + STAND_IN : whole;
    }),
  );
}

/** Undoes what {@link doubleByteReadings} did. */
export const withBackslashes = (reading: string): string => reading.replace(/\udc5c/gu, "\\");

const hasStrayBytes = (text: string): boolean => /[\udc80-\udcff]/u.test(text);
