/** The instructions in an executable's file, and where each can lead. */
import { Kind } from '../trace/record';
import { decode, instructionLength, shapeOf } from './decode';
import type { Elf } from './elf';

export const codeAt = (elf: Elf, pc: number): Elf['code'][number] | undefined =>
  elf.code.find(({ address, bytes }) => address <= pc && pc < address + bytes.length);

/** 16 or 32 bits; nothing unless all of them are in the code. */
export function bitsAt(elf: Elf, pc: number): number | undefined {
  const code = codeAt(elf, pc);
  if (!code) return undefined;
  const at = pc - code.address;
  const length = instructionLength(code.bytes[at]);
  if (at + length > code.bytes.length) return undefined;
  return code.bytes.subarray(at, at + length).reduceRight((bits, byte) => bits * 256 + byte, 0);
}

export interface Flow {
  /** The address of the following instruction. */
  next: number;
  /** Whether control can reach `next`, as it does after a call. */
  continues: boolean;
  /** Of a branch or a direct jump. */
  target?: number;
}

export function flowAt(elf: Elf, pc: number): Flow {
  const bits = bitsAt(elf, pc);
  const next = pc + instructionLength(bits ?? 0);
  const instruction = decode(bits ?? 0, 64);
  if (!instruction) return { next, continues: bits !== undefined };
  const { kind } = shapeOf(instruction);
  const isDirect = kind === Kind.Branch || (kind === Kind.Jump && instruction.mnemonic === 'jal');
  return {
    next,
    continues: kind !== Kind.Jump && kind !== Kind.Return,
    target: isDirect ? pc + instruction.immediate : undefined,
  };
}

/** Adds to `reached` the instructions that `start` leads to without leaving `start` to `end`. */
export function reach(elf: Elf, start: number, end: number, reached: Set<number>): void {
  const pending = [start];
  for (let pc = pending.pop(); pc !== undefined; pc = pending.pop()) {
    if (pc < start || pc >= end || reached.has(pc)) continue;
    reached.add(pc);
    const { next, continues, target } = flowAt(elf, pc);
    if (continues) pending.push(next);
    if (target !== undefined) pending.push(target);
  }
}

/** The last address up to which each entry at `start` runs every instruction exactly once. */
export function endOfFirstBlock(elf: Elf, start: number, end: number): number {
  let last = end;
  for (let pc = start; pc < end && codeAt(elf, pc);) {
    const { next, continues, target } = flowAt(elf, pc);
    if (!continues || target !== undefined) last = Math.min(last, pc);
    if (target !== undefined && target >= start) last = Math.min(last, Math.max(start, target - 1));
    pc = next;
  }
  return last;
}
