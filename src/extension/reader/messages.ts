import type { Overview } from '../../formats/timeline/model';
import type { Answer, Question } from '../../webview/messages';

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

export type LogQuestion = Question | { overview: true };
export type LogAnswer = Answer | Overview;

/** Progress is the share of the file that has been read, if that is known, and may precede any other reply. */
export type Reply<Content> = { answer: Content } | { error: string } | { progress: number | null };
