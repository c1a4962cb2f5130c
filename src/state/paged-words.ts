import { EMPTY_PAGE, type Image, Page, nextImage, restoreImage } from './image';

/** The array as it once was. A missing page is all zeros. Pages that did not change are shared between images. */
export type PagedImage = readonly (Image | undefined)[];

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

  save(): PagedImage {
    const { dirty, words } = this;
    if (!dirty.includes(1)) return this.image;
    const image = this.image.slice();
    for (let page = dirty.indexOf(1); page >= 0; page = dirty.indexOf(1, page + 1)) {
      while (image.length < page) image.push(undefined);
      image[page] = nextImage(words, page * Page.Words, image[page] ?? EMPTY_PAGE);
    }
    dirty.fill(0);
    return (this.image = image);
  }

  /** How many words at the start are sure to stay as they are if an image is restored. */
  sharedWith(image: PagedImage): number {
    const page = this.dirty.findIndex((_, page) => this.differs(page, image));
    return page < 0 ? this.words.length : page * Page.Words;
  }

  restore(image: PagedImage): void {
    this.reserve(image.length * Page.Words);
    for (let page = 0; page < this.dirty.length; page++)
      if (this.differs(page, image)) restoreImage(this.words, page * Page.Words, image[page] ?? EMPTY_PAGE);
    this.dirty.fill(0);
    this.image = image;
  }

  private differs(page: number, image: PagedImage): boolean {
    return this.dirty[page] !== 0 || image[page] !== this.image[page];
  }
}
