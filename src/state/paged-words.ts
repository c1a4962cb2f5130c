import { type Image, imageOf, nextImage, restoreImage } from './image';

const enum Page {
  Shift = 10,
  Words = 1 << Shift,
}

/** The array as it once was. A missing page is all zeros. Pages that did not change are shared between images. */
export type PagedImage = readonly (Image | undefined)[];

const ZEROS = imageOf(new Int32Array(Page.Words));

/** A growable array of words whose snapshots cost only the pages written since the last one. */
export class PagedWords {
  words = new Int32Array(Page.Words);
  private dirty = new Uint8Array(1);
  private image: PagedImage = [];

  /** Must accompany every write to `words`. */
  touch(index: number): void {
    this.dirty[index >> Page.Shift] = 1;
  }

  reserve(length: number): void {
    if (length <= this.words.length) return;
    const words = new Int32Array(2 ** Math.ceil(Math.log2(length)));
    const dirty = new Uint8Array(words.length >> Page.Shift);
    words.set(this.words);
    dirty.set(this.dirty);
    this.words = words;
    this.dirty = dirty;
  }

  wipe(): void {
    this.words.fill(0);
    this.dirty.fill(1);
  }

  save(): PagedImage {
    this.image = Array.from(this.dirty, (dirty, page) =>
      dirty ? nextImage(this.words, page * Page.Words, this.image[page] ?? ZEROS) : this.image[page],
    );
    this.dirty.fill(0);
    return this.image;
  }

  restore(image: PagedImage): void {
    this.reserve(image.length * Page.Words);
    this.dirty.forEach((dirty, page) => {
      const saved = image[page];
      if (!dirty && saved === this.image[page]) return;
      restoreImage(this.words, page * Page.Words, saved ?? ZEROS);
    });
    this.dirty.fill(0);
    this.image = image;
  }
}
