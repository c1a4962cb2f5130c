/** Connects an input to a core, at the start of the region. */
import type { Core } from '../pipeline/core';
import type { Feed } from '../pipeline/front-end/feed';
import { createProgramFeed } from '../pipeline/front-end/program-feed';
import { createTraceFeed } from '../pipeline/front-end/trace-feed';
import type { Snoops } from '../pipeline/memory/snoops';
import { type Emulator, createEmulator } from '../riscv/emulator';
import { Symbols } from '../riscv/symbols';
import { InputError, suggestion } from '../trace/input-error';
import { type Input, type Program, isProgram } from './input';

/** Counts of instructions: passed over, then run uncounted, then run and counted. */
export interface Region {
  /** For a program, a symbol too: everything is skipped until that is first reached. */
  readonly skip?: number | string;
  readonly warmup?: number;
  readonly max?: number;
}

function skipToSymbol(emulator: Emulator, { elf, path }: Program, name: string): void {
  const symbols = new Symbols(elf);
  const addresses = symbols.addressesOf(name);
  if (addresses.length === 0) {
    throw new InputError(`there is no symbol "${name}" to skip to${suggestion(name, symbols.names())}`, {
      file: path,
    });
  }
  if (addresses.length === 1) emulator.fastForward(Infinity, addresses[0]);
  while (!emulator.hasExited && !addresses.includes(emulator.pc)) emulator.fastForward(1);
  if (emulator.hasExited)
    throw new InputError(`the program ended without reaching "${name}"`, { file: path });
}

export function connect(
  core: Core,
  snoops: Snoops,
  input: Input,
  region: Region,
): { feed: Feed; emulator?: Emulator } {
  const { skip = 0, warmup = 0, max = Infinity } = region;
  const length = warmup + max;
  if (!isProgram(input)) {
    if (typeof skip === 'number') return { feed: createTraceFeed(core, input, { skip, length }, snoops) };
    throw new InputError(`a trace has no symbols, so skip takes a count, not "${skip}"`, {
      file: input.path,
    });
  }
  const emulator = createEmulator(core.state, input.elf, { ...input.guest, undoDepth: core.ops.capacity });
  if (typeof skip === 'string') skipToSymbol(emulator, input, skip);
  else if (skip > 0) emulator.fastForward(skip);
  return { feed: createProgramFeed(core, emulator, length), emulator };
}
