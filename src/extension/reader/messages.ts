import type { Trace } from '../../trace/trace';

export interface PageReading extends Pick<Trace, 'format' | 'compression' | 'warnings'> {
  /** None past the end. */
  text?: string;
}

/** The reader process is sent page numbers, and answers each in turn. */
export type Reply = PageReading | { error: string };
