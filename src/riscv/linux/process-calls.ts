import { bits } from '../../state/field';
import type { State } from '../../state/state';
import { type GuestMemory, MEMORY_LIMIT, pageOf } from '../hart/memory';
import { Access } from '../hart/regions';
import { type Call, type Handlers, longs } from './call';
import { UnsupportedCall, fail } from './errno';
import { DESCRIPTOR_LIMIT } from './file-system';
import { STACK_BYTES, STACK_ROOM, STACK_TOP, STARTUP_RANDOM_BYTES } from './loader';
import { PROCESS_ID, Sys, USER_ID } from './numbers';
import { randomBytes } from './random';

export interface Exit {
  hasExited: boolean;
  code: number;
}

const enum Resource {
  Stack = 3,
  Descriptors = 7,
}

const enum Disposition {
  Default,
  Ignore,
  Handle,
}

const enum Futex {
  Wait = 0,
  WaitForBits = 9,
  OperationMask = 0x7f,
}

const UNLIMITED = -1;
const SIGNALS = 64;
/** SIGCHLD, SIGCONT, SIGURG and SIGWINCH. */
const HARMLESS_SIGNALS = [17, 18, 23, 28];
/** A shell reports death by a signal as this plus the signal's number. */
const SIGNALLED = 128;
const STACK_DISABLED = 2;
const NAMES = ['Linux', 'misspec', '6.1.0', '#1', 'riscv64', ''];
const NAME_BYTES = 65;
const MOST_RANDOM_BYTES = 2 ** 25 - 1;

/** The calls about the process itself: one thread, alone on one processor. */
export function processCalls(state: State, call: Call, memory: GuestMemory, exit: Exit): Handlers {
  const own = state.variables({ stackBytes: STACK_BYTES, randomPosition: STARTUP_RANDOM_BYTES });
  const { disposition } = state.table('guestSignals', SIGNALS + 1, { disposition: bits(0) });

  function end(code: number): number {
    exit.hasExited = true;
    exit.code = code;
    return 0;
  }

  function signal(process: number, number: number): number {
    if (process !== PROCESS_ID && process !== 0) fail('ESRCH');
    if (number < 0 || number > SIGNALS) fail('EINVAL');
    if (disposition.get(number) === Disposition.Handle) {
      throw new UnsupportedCall(
        `the program raises signal ${number} to run its handler, which the emulator cannot do; call the handler directly`,
      );
    }
    const isIgnored = disposition.get(number) === Disposition.Ignore || HARMLESS_SIGNALS.includes(number);
    return number === 0 || isIgnored ? 0 : end(SIGNALLED + number);
  }

  function setAction(): number {
    const number = call.int(0);
    if (number < 1 || number > SIGNALS) fail('EINVAL');
    const old = disposition.get(number) === Disposition.Ignore ? Disposition.Ignore : Disposition.Default;
    if (call.unsigned(1) !== 0) {
      const [handler] = call.readLongs(call.unsigned(1), 1);
      disposition.set(number, Math.min(handler, Disposition.Handle));
    }
    return call.offer(call.unsigned(2), longs([old, 0, 0]));
  }

  function limit(resource: Resource, wanted: number, old: number): number {
    const other = resource === Resource.Descriptors ? DESCRIPTOR_LIMIT : UNLIMITED;
    const limits = longs([resource === Resource.Stack ? own.stackBytes : other, other]);
    if (resource === Resource.Stack && wanted !== 0) {
      const [bytes] = call.readLongs(wanted, 1);
      const bottom = pageOf(STACK_TOP - own.stackBytes);
      own.stackBytes = bytes < 0 ? STACK_ROOM : Math.min(STACK_ROOM, Math.max(bytes, own.stackBytes));
      memory.allow(
        pageOf(STACK_TOP - own.stackBytes),
        bottom,
        memory.regions.at(bottom)?.allowed ?? Access.Write,
      );
    }
    return call.offer(old, limits);
  }

  function futex(): number {
    const operation = call.int(1) & Futex.OperationMask;
    if (operation !== Futex.Wait && operation !== Futex.WaitForBits) return 0;
    if (call.read(call.unsigned(0), 4).readInt32LE() !== call.int(2)) fail('EAGAIN');
    if (call.unsigned(3) !== 0) fail('ETIMEDOUT');
    throw new UnsupportedCall(
      'the program waits for another thread, and there is none; look for a lock that is taken twice',
    );
  }

  return {
    [Sys.Exit]: () => end(call.int(0) & 0xff),
    [Sys.ExitGroup]: () => end(call.int(0) & 0xff),
    [Sys.Kill]: () => signal(call.int(0), call.int(1)),
    [Sys.Tkill]: () => signal(call.int(0), call.int(1)),
    [Sys.Tgkill]: () => signal(call.int(1), call.int(2)),
    [Sys.Sigaction]: setAction,
    [Sys.Sigprocmask]: () => call.offer(call.unsigned(2), longs([0])),
    [Sys.Sigaltstack]: () => call.offer(call.unsigned(1), longs([0, STACK_DISABLED, 0])),
    [Sys.Futex]: futex,
    [Sys.Getrlimit]: () => limit(call.int(0), 0, call.unsigned(1)),
    [Sys.Setrlimit]: () => limit(call.int(0), call.unsigned(1), 0),
    [Sys.Prlimit]: () => limit(call.int(1), call.unsigned(2), call.unsigned(3)),
    [Sys.Getrandom]() {
      const length = Math.min(call.unsigned(1), MOST_RANDOM_BYTES);
      call.write(call.unsigned(0), randomBytes(own.randomPosition, length));
      own.randomPosition += length;
      return length;
    },
    [Sys.Uname]: () =>
      call.write(call.unsigned(0), Buffer.from(NAMES.map((name) => name.padEnd(NAME_BYTES, '\0')).join(''))),
    // Uptime and three loads; all memory and free memory; four more sizes; processes; high memory; the unit.
    [Sys.Sysinfo]: () =>
      call.write(call.unsigned(0), longs([0, 0, 0, 0, MEMORY_LIMIT, MEMORY_LIMIT, 0, 0, 0, 0, 1, 0, 0, 1])),
    [Sys.SchedGetaffinity]: () => call.write(call.unsigned(2), longs([1])) + 8,
    [Sys.Getcpu]: () =>
      call.offer(call.unsigned(0), Buffer.alloc(4)) + call.offer(call.unsigned(1), Buffer.alloc(4)),
    [Sys.Umask]: () => 0o022,
    [Sys.SetTidAddress]: () => PROCESS_ID,
    [Sys.Getpid]: () => PROCESS_ID,
    [Sys.Gettid]: () => PROCESS_ID,
    [Sys.Getppid]: () => 1,
    [Sys.Getuid]: () => USER_ID,
    [Sys.Geteuid]: () => USER_ID,
    [Sys.Getgid]: () => USER_ID,
    [Sys.Getegid]: () => USER_ID,
  };
}
