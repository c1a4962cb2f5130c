import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { type OpenOptions, openTrace } from '../formats/open-trace';
import { type Elf, isElf, readElf } from '../riscv/elf';
import type { EmulatorOptions } from '../riscv/emulator';
import type { Trace } from '../trace/trace';

/** What a program's user decides about its world. */
export type GuestOptions = Omit<EmulatorOptions, 'undoDepth'>;

/** A RISC-V executable. It describes itself as a trace does. */
export interface Program extends Pick<
  Trace,
  'path' | 'format' | 'preamble' | 'warnings' | 'expectations' | 'progress' | 'close'
> {
  readonly elf: Elf;
  readonly guest: GuestOptions;
  /** For a further run, whose output goes nowhere. */
  again(): Program;
}

export type Input = Trace | Program;

export const isProgram = (input: Input): input is Program => 'elf' in input;

/** What is wrong with a file that cannot be read is for the trace readers to say. A pipe is left unread. */
function startsAsElf(path: string): boolean {
  const start = new Uint8Array(4);
  try {
    if (!statSync(path).isFile()) return false;
    const file = openSync(path, 'r');
    readSync(file, start);
    closeSync(file);
  } catch {
    return false;
  }
  return isElf(start);
}

export function openProgram(path: string, guest: GuestOptions = {}): Program {
  const place = { file: path };
  const program: Program = {
    path,
    format: 'RISC-V program',
    elf: readElf(path),
    guest,
    preamble: { use: [], set: [{ key: 'pcShift', value: '1', place }], memory: [], tables: [] },
    warnings: [],
    expectations: [],
    progress: () => undefined,
    again: () => ({ ...program, guest: { ...guest, onOutput: undefined, onRefusal: undefined } }),
    close() {},
  };
  return program;
}

/** A program or a trace, by its content. */
export const openInput = (path: string, options: OpenOptions & { guest?: GuestOptions } = {}): Input =>
  startsAsElf(path) ? openProgram(path, options.guest) : openTrace(path, options);
