/** Seeded programs of every user instruction, on operands that favour the corners of integers and of IEEE 754. */
import { type Instruction, decode } from '../../src/riscv/decode';
import { ENCODINGS } from '../../src/riscv/encodings';
import { Opcode } from '../../src/riscv/opcode';
import { Kind, isControl } from '../../src/trace/record';
import { noise } from '../formats/trace-files';
import { DATA, T0, ZERO, executable, exit, li, op, systemCall } from './guest';

/** The two registers that the random instructions leave alone. */
const [LOG, SPARE] = [3, 4];
const POOL = 512;
const [INTEGERS, SINGLES, DOUBLES] = [0, 1, 2].map((index) => DATA + index * POOL * 8);
export const SCRATCH = DATA + 3 * POOL * 8;
export const SCRATCH_BYTES = 3 * 4096;
/** Each case logs its result and then fcsr. */
export const CASE_BYTES = 16;
const FCSR = 3;
const COUNT_IN_T0 = 0x0285;

const USER_ENCODINGS = ENCODINGS.filter(({ xlen, opcode }) => xlen !== 32 && opcode < Opcode.Ecall);

export function randomSource(seed: number) {
  let [bytes, used, round] = [Buffer.alloc(0), 0, 0];
  const word = () => {
    if (used === bytes.length) [bytes, used] = [noise(1 << 16, seed + ++round / 4096), 0];
    return bytes.readUInt32LE((used += 4) - 4);
  };
  const below = (limit: number) => word() % limit;
  return { word, below, pick: <Item>(items: readonly Item[]) => items[below(items.length)] };
}

type Random = ReturnType<typeof randomSource>;

function pattern({ word, below, pick }: Random, width: number) {
  const any = () => (BigInt(word()) << 32n) | BigInt(word());
  const bit = () => 1n << BigInt(below(width + 1));
  const shapes = [
    any,
    () => any() >> BigInt(below(64)),
    () => any() << BigInt(below(width)),
    () => bit() + BigInt(below(5) - 2),
    () => bit() - bit(),
    () => BigInt(below(5) - 2),
    () => -(any() >> BigInt(below(64))),
  ];
  return BigInt.asUintN(width, pick(shapes)());
}

function float(random: Random, exponentBits: number, fractionBits: number) {
  const { below, pick } = random;
  const bias = 2 ** (exponentBits - 1) - 1;
  const near = (centre: number, spread: number) => centre + below(2 * spread + 1) - spread;
  const exponent = pick([
    ...[0, 1, 2 * bias, 2 * bias + 1, below(2 * bias), below(fractionBits + 3)],
    ...[near(bias, 1), near(bias, 3), near(bias, 3), near(bias, 60), near(bias + 31, 1), near(bias + 63, 1)],
    ...[near(bias >> 1, 2), near(bias + (bias >> 1), 2), near(bias - 126, 24), near(bias + 127, 1)],
  ]);
  const top = (below(2) << exponentBits) | Math.min(Math.max(exponent, 0), 2 * bias + 1);
  return (BigInt(top) << BigInt(fractionBits)) | (below(6) === 0 ? 0n : pattern(random, fractionBits));
}

function pools(random: Random) {
  const box = () => (random.below(40) === 0 ? pattern(random, 32) : 0xffffffffn) << 32n;
  const makers = [() => pattern(random, 64), () => box() | float(random, 8, 23), () => float(random, 11, 52)];
  return Buffer.from(
    BigUint64Array.from(makers.flatMap((make) => Array.from({ length: POOL }, make))).buffer,
  );
}

function randomInstruction({ word, below, pick }: Random) {
  const encoding = pick(USER_ENCODINGS);
  const isCompressed = below(6) === 0;
  for (;;) {
    let bits = isCompressed ? (word() & 0xfffc) | below(3) : encoding.match | (word() & ~encoding.mask);
    if (!isCompressed && encoding.hasCsr) bits = (bits & 0xfffff) | ((1 + below(3)) << 20);
    if (!isCompressed && encoding.opcode === Opcode.Fence)
      bits = encoding.match | (encoding.match & 0x1000 ? 0 : 0xff << 20);
    if (!isCompressed && encoding.kind === Kind.Branch)
      bits = op(encoding.mnemonic, below(32), below(32), 4 + 2 * below(30));
    if (!isCompressed && encoding.opcode === Opcode.Jal) bits = op('jal', below(32), 4 + 2 * below(30));
    if (!isCompressed && encoding.hasRounding && below(2) === 0) bits &= ~0x7000;
    const instruction = decode(bits, 64);
    if (instruction && isUsable(instruction)) return { bits, instruction };
  }
}

function isUsable({ encoding, rd, rs1, rs2, immediate, length }: Instruction) {
  if (encoding.opcode >= Opcode.Ecall || [rd, rs1, rs2].some((field) => field === LOG || field === SPARE))
    return false;
  if (encoding.opcode === Opcode.Jalr) return rs1 !== ZERO && Math.abs(immediate) < 2000;
  if (isControl(encoding.kind)) return immediate >= length && immediate <= 64;
  return rs1 !== ZERO || !(encoding.kind >= Kind.Load);
}

/** Instructions that give the sources fresh values, mostly. */
function operandsFor(random: Random, { encoding, operands, rs1, rs2, rs3 }: Instruction) {
  const { below } = random;
  const isDouble = (encoding.size === 8) !== (encoding.opcode === Opcode.FcvtFromFloat);
  const load = (mnemonic: string, register: number, pool: number) =>
    below(8) === 0 ? [] : [...li(SPARE, pool + 8 * below(POOL)), op(mnemonic, register, 0, SPARE)];
  const sources = { rs1, rs2, fs1: rs1, fs2: rs2, fs3: rs3 };
  const code = operands.flatMap((operand) => {
    if (!(operand in sources)) return [];
    if (operand[0] === 'r') return load('ld', sources[operand], INTEGERS);
    return load('fld', sources[operand], isDouble ? DOUBLES : SINGLES);
  });
  // QEMU 7.2 counts on into the upper half of the register, where the specification stops at 32.
  if (encoding.opcode === Opcode.Ctzw) code.push(op('bseti', rs1, rs1, 31));
  // An addend that nearly cancels the product.
  if (operands.includes('fs3') && below(3) === 0)
    code.push(op(`fmul.${isDouble ? 'd' : 's'}`, rs3, rs1, rs2));
  return code;
}

function randomCase(random: Random) {
  const { below, pick } = random;
  const { bits, instruction } = randomInstruction(random);
  const { encoding, rd, rs1, immediate, length } = instruction;
  const code = operandsFor(random, instruction);
  code.push(op('addi', SPARE, ZERO, (pick([0, 0, 1, 2, 3, 4]) << 5) | pick([0, 0, 0, 1, below(32)])));
  code.push(op('csrrw', ZERO, FCSR, SPARE));
  if (encoding.kind >= Kind.Load && encoding.kind <= Kind.Store) {
    // Around the end of a page, so that some accesses lie across it.
    const address = SCRATCH + 4096 + below(64) - 32;
    const isAtomic = instruction.operands.includes('atomicAddress');
    code.push(...li(rs1, isAtomic ? address & ~7 : address - immediate));
    if (encoding.opcode === Opcode.Sc && below(3) > 0)
      code.push(op(`lr.${encoding.size === 8 ? 'd' : 'w'}`, SPARE, rs1));
  }
  const skipped = encoding.opcode === Opcode.Jalr ? 6 : isControl(encoding.kind) ? immediate - length : 0;
  if (encoding.opcode === Opcode.Jalr) {
    code.push(op('auipc', rs1), op('addi', rs1, rs1, 8 + length + skipped - immediate + below(2)));
  }
  code.push(bits, ...Array(skipped / 2).fill(COUNT_IN_T0));
  // Whether a later sc succeeds after stores in between is left open by the specification.
  if (encoding.opcode === Opcode.Lr) code.push(...li(SPARE, SCRATCH), op('sc.w', ZERO, ZERO, SPARE));
  code.push(
    op(
      instruction.operands[0] === 'fd' ? 'fsd' : 'sd',
      rd || (instruction.operands[0] === 'fd' ? 0 : T0),
      0,
      LOG,
    ),
  );
  code.push(op('csrrs', SPARE, FCSR), op('sd', SPARE, 8, LOG), op('addi', LOG, LOG, CASE_BYTES));
  return { code, instruction };
}

/** The program prints the scratch memory, a log entry for each case, and then all 64 registers. */
export function randomProgram(seed: number, count: number) {
  const random = randomSource(seed);
  const data = Buffer.concat([pools(random), noise(SCRATCH_BYTES, seed)]);
  const cases = Array.from({ length: count }, () => randomCase(random));
  const registers = Array.from({ length: 32 }, (_, index) => index);
  const logBytes = count * CASE_BYTES + 64 * 8;
  const code = [
    registers.map((register) => op('addi', register, ZERO, register)),
    li(LOG, SCRATCH + SCRATCH_BYTES),
    ...cases.map((each) => each.code),
    registers.map((register) => op('sd', register, 8 * register, LOG)),
    registers.map((register) => op('fsd', register, 256 + 8 * register, LOG)),
    systemCall(64, 1, SCRATCH, SCRATCH_BYTES + logBytes),
    exit(),
  ];
  return {
    bytes: executable(code, data, { zeros: logBytes }),
    instructions: cases.map((each) => each.instruction),
  };
}
