import fc from 'fast-check';
import type { MicroOp } from '../../src/trace/micro-op';
import { Flag, Kind, Limit, Register, isControl, readsMemory, writesMemory } from '../../src/trace/record';

const maybe = <T>(arbitrary: fc.Arbitrary<T>) => fc.option(arbitrary, { nil: undefined, freq: 3 });
const registers = (maxLength: number) => fc.array(fc.nat(Register.Count - 1), { maxLength });
const address = fc.bigInt(0n, 2n ** 64n - 1n);

const microOps = (min: Kind, max: Kind) =>
  fc
    .record({
      kind: fc.integer({ min, max }),
      flags: fc.nat(0xffff),
      sources: registers(Limit.Sources),
      split: fc.nat(Limit.Sources),
      destinations: registers(Limit.Destinations),
      address: maybe(address),
      size: fc.integer({ min: 1, max: Limit.AccessBytes }),
      value: maybe(fc.bigInt(0n, 2n ** 128n - 1n)),
      latency: fc.oneof(fc.constant(0), fc.nat(Limit.Latency)),
    })
    .map(({ kind, flags, sources, split, destinations, address, size, value, latency }) => {
      const access = readsMemory(kind) || writesMemory(kind);
      const allowed = access ? Flag.Miss : isControl(kind) ? Flag.Taken | Flag.Indirect | Flag.Mispredict : 0;
      const variant = kind >= Kind.FAdd && kind <= Kind.FDiv ? Flag.Variant : 0;
      const bytes = access ? Math.min(size, Limit.ValueBytes) : Limit.ValueBytes;
      return {
        kind,
        flags: (flags & (allowed | variant | Flag.Serial)) | (kind > Kind.Branch ? Flag.Taken : 0),
        addressSources: sources.slice(0, access ? split : 0),
        dataSources: sources.slice(access ? split : 0),
        destinations,
        address: access || isControl(kind) ? address : undefined,
        size: access ? size : 0,
        value: value && BigInt.asUintN(8 * bytes, value),
        latency,
      };
    });

const instruction = fc
  .tuple(
    address,
    fc.nat(Limit.InstructionBytes),
    fc.array(microOps(Kind.Nop, Kind.Store), { maxLength: 3 }),
    microOps(Kind.Nop, Kind.Return),
  )
  .map(([pc, length, leading, last]) =>
    [...leading, last].map((op, index) => ({
      ...op,
      pc,
      length,
      flags: op.flags | (index === 0 ? Flag.First : 0) | (index === leading.length ? Flag.Last : 0),
    })),
  );

const withWrongPath = fc
  .tuple(instruction, fc.array(instruction, { maxLength: 2 }))
  .map(([right, wrong]) =>
    isControl(right.at(-1).kind)
      ? [...right, ...wrong.flat().map((op) => ({ ...op, flags: op.flags | Flag.WrongPath }))]
      : right,
  );

const snoop = fc.tuple(microOps(Kind.Store, Kind.Store), address).map(([op, near]) => [
  {
    ...op,
    kind: Kind.Snoop,
    flags: 0,
    pc: 0n,
    length: 0,
    addressSources: [],
    dataSources: [],
    destinations: [],
    address: (near & ~63n) + (near % BigInt(65 - op.size)),
  },
]);

/** Traces over the whole range of the record, numbered as if printed one micro-op a line. */
export const traces: fc.Arbitrary<MicroOp[]> = fc
  .array(fc.oneof({ arbitrary: withWrongPath, weight: 5 }, { arbitrary: snoop, weight: 1 }))
  .map((groups) => groups.flat().map((op, index) => ({ ...op, line: index + 1 })));
