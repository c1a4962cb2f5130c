import type { Scope } from '../../language/expression';
import { FLOAT_NAMES, INTEGER_NAMES } from '../../riscv/disassemble';
import type { Elf } from '../../riscv/elf';
import type { Emulator, Registers } from '../../riscv/emulator';
import { type ListedInstruction, instructionsAround } from '../../riscv/listing';
import { shortName, sourceName } from '../../riscv/symbol-names';
import type { Symbols } from '../../riscv/symbols';
import { hex } from '../../trace/words';

type Read = (registers: Registers) => bigint | number;

/** A register whose upper half is all ones holds a single. */
export function floatOf(bits: bigint): number {
  const view = new DataView(new ArrayBuffer(8));
  view.setBigUint64(0, bits);
  return view.getInt32(0) === -1 ? view.getFloat32(4) : view.getFloat64(0);
}

const named = (
  abiNames: readonly string[],
  prefix: string,
  read: (index: number) => Read,
): [string, Read][] =>
  abiNames.flatMap((abiName, index) =>
    [abiName, `${prefix}${index}`].map((name): [string, Read] => [name, read(index)]),
  );

const REGISTERS = new Map<string, Read>([
  ...named(
    INTEGER_NAMES,
    'x',
    (index) =>
      ({ x }) =>
        x[index],
  ),
  ...named(
    FLOAT_NAMES,
    'f',
    (index) =>
      ({ f }) =>
        floatOf(f[index]),
  ),
  ['fp', ({ x }) => x[INTEGER_NAMES.indexOf('s0')]],
  ['fcsr', ({ fcsr }) => fcsr],
]);

/** The emulator runs at fetch. It can look back from there only as far as its undo log reaches. */
function ifRemembered<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

/** A running program's registers, memory and symbols, as they are before the instruction at some position. */
export class Guest {
  private addresses?: Map<string, bigint>;

  constructor(
    private readonly elf: Elf,
    private readonly emulator: Emulator,
    private readonly symbols: Symbols,
  ) {}

  /** None while the program runs. */
  get exitCode(): number | undefined {
    return this.emulator.hasExited ? this.emulator.exitCode : undefined;
  }

  registers(position: number): Registers | undefined {
    return ifRemembered(() => this.emulator.registersBefore(position));
  }

  /** As many of the bytes as are readable. */
  memory(position: number, address: bigint, length: number): Uint8Array | undefined {
    return ifRemembered(() => this.emulator.readMemoryBefore(position, Number(address), length));
  }

  instructions(address: bigint, offset: number, count: number): ListedInstruction[] {
    return instructionsAround(this.elf, Number(address), offset, count, this.symbols);
  }

  /** As in `bins+0x10`. */
  symbolAt(address: bigint): string | undefined {
    const symbol = this.symbols.at(Number(address));
    return symbol && `${symbol.name}${symbol.offset ? `+${hex(symbol.offset)}` : ''}`;
  }

  /** Registers, and symbols, each of which stands for its address. Without a position no register has a value. */
  scope(position: number | undefined): Scope {
    let registers: Registers | undefined;
    return {
      get: (name) => {
        const read = REGISTERS.get(name);
        if (!read) return this.symbolAddresses().get(name);
        registers ??= position === undefined ? undefined : this.registers(position);
        return registers && read(registers);
      },
      keys: () => [...REGISTERS.keys(), ...this.symbolAddresses().keys()],
    };
  }

  /** Of several with one name, a global one wins, and then the first: a program is linked before its libraries. */
  private symbolAddresses(): Map<string, bigint> {
    return (this.addresses ??= new Map(
      this.elf.symbols
        .toSorted((one, other) => Number(other.isGlobal) - Number(one.isGlobal))
        .flatMap(({ name, address }) =>
          [name, shortName(sourceName(name))].map((spelling) => [spelling, BigInt(address)] as const),
        )
        .reverse(),
    ));
  }
}
