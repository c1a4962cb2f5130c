/** What the cast waited for, and how one line can stand for all that lay behind it. */
import { Flag, Kind, Limit } from '../../trace/record';
import { type Step, altered, isCast, isWrong } from './draft';
import type { Executed, Recording } from './recording';

export const asLatency = (cycles: number): number => Math.min(Math.max(cycles, 1), Limit.Latency);

/** Lets each producer of the cast stand for the whole chain behind it. */
export const withoutChains = (steps: readonly Step[]): Step[] =>
  steps.map((step) =>
    step.chainLatency === undefined
      ? step
      : altered(step, {
          latency: step.chainLatency,
          flags: step.op.flags & ~Flag.Miss,
          addressSources: [],
          dataSources: [],
        }),
  );

export function producersOf(
  steps: readonly Executed[],
  { age, op }: Executed,
  registers = [...op.addressSources, ...op.dataSources],
): Executed[] {
  return registers.flatMap(
    (register) =>
      steps.findLast((step) => step.age < age && !isWrong(step) && step.op.destinations.includes(register)) ??
      [],
  );
}

/** Tells the producers of the cast what they did to it. */
export function withCauses({ steps, incident, machine, counter }: Recording): Executed[] {
  const cast = steps.filter(isCast);
  const verification = (machine.issueToExecute as number) + (machine.verifyLatency as number);
  const readyAt = ({ completedAt }: Executed): number =>
    completedAt === undefined ? incident.cycle + verification : completedAt - verification;
  const start = cast[0]?.dispatchedAt ?? incident.cycle;
  const producers = new Set(cast.flatMap((user) => producersOf(steps, user)));
  const store =
    incident.event === 'replay'
      ? undefined
      : cast.find(({ role, op }) => role === 1 && op.kind === Kind.Store);
  const awaited =
    store && producersOf(steps, store, counter === 'falseDependences' ? undefined : store.op.addressSources);
  const cause = awaited
    ?.sort((one, other) => readyAt(other) - readyAt(one))
    .find((step) => readyAt(step) > start + 1);
  return steps.map((step) =>
    producers.has(step) && !isCast(step) && step.op.kind !== Kind.Store
      ? { ...step, chainLatency: asLatency(readyAt(step) - start), isCause: step === cause }
      : step,
  );
}
