import type { Phase } from '../model';

/** Stage names are free. These are the usual ones: those of Onikiri 2 and RSD, and plain words. */
const USUAL_NAMES: [RegExp, Phase][] = [
  [/^(np|if\d*|f\d*|pd|dc|id|d\d*|rn|fetch.*|dec.*|ren.*)$/i, 'front end'],
  [/^(ds|dp|sc|iq|wat|wku|stl|disp.*|sched.*|wait.*|stall.*)$/i, 'wait'],
  [/^(is|i|rr|x.*|ex.*|m[at]?|mem.*|issue.*)$/i, 'execute'],
  [/^(rw|wb|w|cm|rt|comp.*|commit.*|retire.*|writeback)$/i, 'done'],
];

export function guessPhase(stage: string): Phase {
  // Konata takes any stage with a capital X for execution.
  return (
    USUAL_NAMES.find(([pattern]) => pattern.test(stage))?.[1] ?? (stage.includes('X') ? 'execute' : 'other')
  );
}
