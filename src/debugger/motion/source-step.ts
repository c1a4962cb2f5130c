import { NO_OP, type Op, Stage } from '../../pipeline/operations';
import { Kind } from '../../trace/record';
import type { Inspector } from '../inspector';
import { portray } from '../portrait';
import { type Site, isSameSite } from '../site';
import { type Portrait, type Role, focusOn } from '../stop';

export type Instruction = Pick<Portrait, 'position' | 'kind' | 'site'>;
/** Is shown instructions in program order, and says of each whether the step ends there. */
export type Goal = (instruction: Instruction) => boolean;

export const instructionOf = (inspector: Inspector, op: Op): Instruction => ({
  position: inspector.ops.position[op],
  kind: inspector.ops.kind(op),
  site: inspector.site(op),
});

export const nextInstruction =
  (from: number): Goal =>
  ({ position }) =>
    position > from;

/** Passes over calls, and over code without a source. */
export function nextLine(from: number, line: Site | undefined): Goal {
  let depth = 0;
  let counted = from - 1;
  return ({ position, kind, site }) => {
    if (position > from && position > counted && depth === 0 && site?.file && !isSameSite(site, line))
      return true;
    if (position > counted)
      depth = Math.max(0, depth + Number(kind === Kind.Call) - Number(kind === Kind.Return));
    counted = Math.max(counted, position);
    return false;
  };
}

/**
 * Steps in program order: runs until everything before the goal has retired. Several instructions retire in one cycle,
 * so the goal may have gone with them. It then stands as a portrait, and the next step may take no time.
 */
export class SourceStep {
  /** The goal and what retired after it. */
  retired: Portrait[] = [];
  private goal?: Goal;
  private unlisten?: () => void;

  constructor(
    private readonly inspector: Inspector,
    private readonly isAway: () => boolean,
  ) {}

  begin(goal: Goal): void {
    const { inspector } = this;
    const first = this.retired.findIndex(goal);
    const retired = first < 0 ? [] : this.retired.slice(first);
    this.forget();
    this.goal = goal;
    this.retired = retired;
    this.unlisten = inspector.core.events.commit.listen((op) => {
      if (this.isAway()) return;
      if (retired.length > 0 || goal(instructionOf(inspector, op))) retired.push(portray(inspector, op));
    });
  }

  /** The roles of the stop, once the step has arrived. */
  arrival(): Role[] | undefined {
    const { inspector, retired } = this;
    if (retired.length > 0) return [{ op: NO_OP, departed: retired[0], note: '' }];
    const oldest = inspector.oldest();
    if (oldest === NO_OP || inspector.ops.onWrongPath(oldest)) return undefined;
    // A breakpoint on the goal is hit at dispatch, and would stop there a second time.
    if ([Stage.Fetched, Stage.Squashed].includes(inspector.ops.stage[oldest])) return undefined;
    return this.goal!(instructionOf(inspector, oldest)) ? focusOn(inspector, oldest) : undefined;
  }

  /** Before the machine moves in any other way. */
  forget(): void {
    this.unlisten?.();
    this.retired = [];
  }
}
