export interface PageReading {
  /** What the file is, as in `ChampSim trace, compressed with xz`. */
  description: string;
  /** Whether a text editor could show the file, but for its size. */
  isText: boolean;
  warnings: readonly string[];
  name: string;
  /** None past the end. */
  text?: string;
  /** The first instructions that run, if the first page does not start with them. */
  opening?: string;
}

/** The reader process is sent page numbers, and answers each in turn. */
export type Reply = PageReading | { error: string };
