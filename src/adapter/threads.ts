/** Each machine is a thread, and has a range of frame ids. */
import type { Debugger } from '../debugger/debugger';
import type { Team } from '../debugger/team';
import { InputError } from '../trace/input-error';
import { FRAMES_PER_THREAD, type OnThread } from './protocol';

export const threadOf = (team: Team, machine: Debugger): number => team.machines.indexOf(machine) + 1;

/** Without a thread, or for a lone machine, it is the one that has caused the stop. */
export function machineOf({ machines, leader }: Team, { threadId }: OnThread = {}): Debugger {
  const machine = threadId === undefined || machines.length === 1 ? leader : machines[threadId - 1];
  if (!machine) throw new InputError(`there is no thread ${JSON.stringify(threadId)}`);
  return machine;
}

export const firstFrameOf = (team: Team, machine: Debugger): number =>
  (threadOf(team, machine) - 1) * FRAMES_PER_THREAD + 1;

/** The frame's machine, and its place in that stack, from 0. */
export function frameOf(team: Team, frameId: number | undefined): { machine: Debugger; depth: number } {
  if (frameId === undefined) return { machine: team.leader, depth: 0 };
  const machine = machineOf(team, { threadId: Math.max(Math.ceil(frameId / FRAMES_PER_THREAD), 1) });
  return { machine, depth: frameId - firstFrameOf(team, machine) };
}
