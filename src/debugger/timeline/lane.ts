import type { Phase, Span } from '../../formats/timeline/model';

interface Mark {
  readonly stage: string;
  readonly phase: Phase;
  readonly from: number;
  undone: boolean;
}

/** The stages of an operation or of a data half. Each lasts until the next begins. */
export class Lane {
  private readonly marks: Mark[] = [];
  private endsAt = Infinity;

  constructor(private readonly lane: number) {}

  /** The cycle may lie ahead. Whatever was foreseen from that cycle on is dropped. */
  enter(stage: string, phase: Phase, from: number): void {
    const { marks } = this;
    while (marks.length > 0 && marks[marks.length - 1].from >= from) marks.pop();
    const last = marks.at(-1);
    if (last?.stage !== stage || last.undone) marks.push({ stage, phase, from, undone: false });
  }

  /** Marks the latest attempt as taken back, unless the operation has waited since. */
  takeBack(): void {
    const { marks } = this;
    for (
      let at = marks.length - 1;
      at >= 0 && (marks[at].phase === 'execute' || marks[at].phase === 'done');
      at--
    )
      marks[at].undone = true;
  }

  end(cycle: number): void {
    this.endsAt = cycle;
  }

  /** Those before a cycle. */
  spans(limit: number): Span[] {
    const { marks, lane } = this;
    const spans: Span[] = [];
    marks.forEach(({ stage, phase, from, undone }, at) => {
      const to = Math.min(marks[at + 1]?.from ?? Infinity, this.endsAt, limit);
      if (from < to)
        spans.push(undone ? { stage, phase, from, to, lane, undone } : { stage, phase, from, to, lane });
    });
    return spans;
  }
}
