/**
 * Words as they once were: a copy from some time before, and each word that differs from that as its index and its
 * value. Images of the same words share that copy, which makes a snapshot a fraction of the size of its machine.
 */
export type Image = readonly [base: Int32Array, patch: Int32Array];

export const enum Page {
  Shift = 10,
  Words = 1 << Shift,
}

const NO_PATCH = new Int32Array(0);
export const EMPTY_PAGE: Image = [new Int32Array(Page.Words), NO_PATCH];

/** Whether an image holds this at no cost, since all share it. */
export const isConstant = (part: unknown): boolean => part === NO_PATCH || part === EMPTY_PAGE[0];

/** Once more than one word in so many differs, the image is a new copy. */
const WORDS_PER_CHANGE = 8;

let scratch = new Int32Array(0);

/** Returns how much of `scratch` the patch fills, or -1 if it would be too long. */
function draftPatch(words: Int32Array, start: number, base: Int32Array): number {
  const longest = 2 * Math.floor(base.length / WORDS_PER_CHANGE);
  if (scratch.length < longest) scratch = new Int32Array(longest);
  const patch = scratch;
  let length = 0;
  const lastFour = base.length - 4;
  for (let index = 0; index < base.length; index++) {
    // Most words are as they were, and four at a time is twice as quick.
    for (let at = start + index; index < lastFour; index += 4, at += 4) {
      const first = (words[at] ^ base[index]) | (words[at + 1] ^ base[index + 1]);
      if ((first | (words[at + 2] ^ base[index + 2]) | (words[at + 3] ^ base[index + 3])) !== 0) break;
    }
    if (words[start + index] === base[index]) continue;
    if (length === longest) return -1;
    patch[length++] = index;
    patch[length++] = words[start + index];
  }
  return length;
}

function isDrafted(patch: Int32Array): boolean {
  for (let index = 0; index < patch.length; index++) if (patch[index] !== scratch[index]) return false;
  return true;
}

export const imageOf = (words: Int32Array): Image => [words.slice(), NO_PATCH];

/** Of the words from `start` on, as many as `last` has. It is `last` itself if nothing has changed. */
export function nextImage(words: Int32Array, start: number, last: Image): Image {
  const [base, patch] = last;
  const length = draftPatch(words, start, base);
  if (length < 0) return imageOf(words.subarray(start, start + base.length));
  return length === patch.length && isDrafted(patch) ? last : [base, scratch.slice(0, length)];
}

export function restoreImage(words: Int32Array, start: number, [base, patch]: Image): void {
  words.set(base, start);
  for (let index = 0; index < patch.length; index += 2) words[start + patch[index]] = patch[index + 1];
}
