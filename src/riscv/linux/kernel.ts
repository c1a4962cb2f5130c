import type { State } from '../../state/state';
import type { Elf } from '../elf';
import type { GuestMemory } from '../hart/memory';
import { At, putNumber, signedAt } from '../hart/registers';
import { Call, type Handlers } from './call';
import { clockCalls } from './clock-calls';
import { UnsupportedCall, failure, failureOf } from './errno';
import { fileCalls } from './file-calls';
import { Host, type HostOptions } from './host';
import { Journal } from './journal';
import { firstBreak, loadProgram, programName } from './loader';
import { memoryCalls } from './memory-calls';
import { Sys } from './numbers';
import { type Exit, processCalls } from './process-calls';

export interface ProcessOptions extends HostOptions {
  /** Those after the program's name. */
  args?: readonly string[];
  /** That of another run of the same program, in place of one made from these options. */
  host?: Host;
}

export interface Kernel {
  readonly exit: Readonly<Exit>;
  readonly host: Host;
  /** Carries out the call that the registers describe. Changes nothing if it throws `UnsupportedCall`. */
  readonly serve: () => void;
  readonly stdout: () => string;
  readonly close: () => void;
}

const answering = (result: number, calls: readonly Sys[]): Handlers =>
  Object.fromEntries(calls.map((number) => [number, () => result]));

// prettier-ignore
const FIXED_ANSWERS: Handlers = {
  // These have nothing to do for one thread whose memory is never paged out.
  ...answering(0, [
    Sys.SetRobustList, Sys.SchedYield, Sys.SchedSetaffinity, Sys.Msync, Sys.Mlock, Sys.Munlock, Sys.Mlockall,
    Sys.Munlockall, Sys.FlushIcache, Sys.Membarrier, Sys.Setpriority,
  ]),
  // Some kernels and file systems lack these too, so their callers have a way round them.
  ...answering(failure('ENOSYS'), [
    Sys.Rseq, Sys.Statx, Sys.Hwprobe, Sys.Faccessat2, Sys.CopyFileRange, Sys.Sendfile, Sys.Clone3,
    Sys.Preadv2, Sys.Pwritev2, Sys.Statfs, Sys.Fstatfs, Sys.GetMempolicy, Sys.PerfEventOpen,
  ]),
  ...answering(failure('EINVAL'), [Sys.Prctl]),
  ...answering(failure('EPERM'), [
    Sys.Linkat, Sys.Symlinkat, Sys.NewlibLink, Sys.Fchmod, Sys.Fchmodat, Sys.Fchown, Sys.Fchownat, Sys.Utimensat,
  ]),
};

const ONE_THREAD = 'the emulator runs one thread of one process; build the program to run in one';
const NO_NETWORK = 'the emulator has no network; give the program its input in a file';
const UNSUPPORTED: Record<number, string> = {
  [Sys.Clone]: `(clone): ${ONE_THREAD}`,
  [Sys.Execve]: `(execve): ${ONE_THREAD}`,
  [Sys.Pipe2]: `(pipe2): ${ONE_THREAD}`,
  [Sys.Socket]: `(socket): ${NO_NETWORK}`,
  [Sys.Socketpair]: `(socketpair): ${NO_NETWORK}`,
};

/** Loads the program, and stands in for Linux beneath it. */
export function createKernel(
  state: State,
  elf: Elf,
  options: ProcessOptions,
  {
    registers,
    memory,
    progress,
  }: { registers: Int32Array; memory: GuestMemory; progress: { executed: number } },
): Kernel {
  const exit = state.variables({ hasExited: false, code: 0 });
  const host = options.host ?? new Host(options);
  const { files } = host;
  const journal = new Journal(state, host.replies);
  const call = new Call(registers, memory);
  const handlers: Handlers = {
    ...FIXED_ANSWERS,
    ...fileCalls(call, journal, files, programName(elf)),
    ...memoryCalls(state, call, memory, { journal, files, heapStart: firstBreak(elf) }),
    ...clockCalls(state, call, progress),
    ...processCalls(state, call, memory, exit),
  };
  const served = state.variables({ lastCall: -1 });
  loadProgram(elf, options.args ?? [], registers, memory);

  function serve(): void {
    const number = signedAt(registers, At.A7);
    if (!(number in handlers)) {
      const rest = UNSUPPORTED[number] ?? 'is unknown to the emulator; build the program without it';
      throw new UnsupportedCall(`system call ${number} ${rest}`);
    }
    host.caller = progress.executed;
    let result: number;
    try {
      result = handlers[number]();
    } catch (error) {
      result = failureOf(error);
    }
    served.lastCall = progress.executed;
    if (exit.hasExited) files.closeAll();
    else putNumber(registers, At.A0, result);
  }

  return {
    exit,
    serve,
    host,
    stdout: () => host.printedBy(served.lastCall),
    close: () => files.closeAll(),
  };
}
