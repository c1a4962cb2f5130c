/** Text in the logs that Misspec writes: whatever could end a line or a field, or be taken for a space, is spelt `\u{9}`. */

/** Nearly all text, and quick to tell. */
const PLAIN = /^[ -[\]-~]*$/;
const UNSAFE = /[\\\p{Cc}\p{Cf}\p{Cs}]|(?! )\p{Z}/gu;

export const escapeCharacter = (character: string): string =>
  `\\u{${character.codePointAt(0)!.toString(16)}}`;

export const escapeText = (text: string): string =>
  PLAIN.test(text) ? text : text.replace(UNSAFE, escapeCharacter);

export const unescapeText = (text: string): string =>
  text.replace(/\\u\{([\da-f]{1,5})\}/g, (_, digits: string) => String.fromCodePoint(parseInt(digits, 16)));
