/** Records as `.mtrace` text. What is printed here parses back to what it was printed from. */
import type { MicroOp } from '../trace/micro-op';
import { Flag, Kind, isControl, readsMemory, writesMemory } from '../trace/record';
import type { Preamble } from '../trace/trace';
import { hex } from '../trace/words';
import { OPERATIONS, keywordOf } from './keywords';
import { impliesIndirect } from './operation-parser';
import { registerName } from './registers';
import { DEFAULT_LENGTH } from './statement';

export { registerName };

const KEYWORD_WIDTH = Math.max(...Array.from(OPERATIONS.keys(), (name) => name.length)) + 1;
/** Smaller values are likelier counts than addresses or bit patterns. */
const FIRST_HEXADECIMAL_VALUE = 1024n;

/** One line, without its line end. A further micro-op shows `+` in place of its instruction's PC. */
export function printMicroOp(op: MicroOp): string {
  if (op.kind === Kind.Snoop) return printOperation(op);
  const first = (op.flags & Flag.First) !== 0;
  const pc = hex(op.pc);
  const path = op.flags & Flag.WrongPath ? 'wrong ' : '';
  const length = first && op.length !== DEFAULT_LENGTH ? ` length ${op.length}` : '';
  const keyword = keywordOf(op.kind, op.flags);
  const operands = printOperands(op) + length;
  return `${path}${first ? pc : '+'.padEnd(pc.length)}  ${operands ? keyword.padEnd(KEYWORD_WIDTH) + operands : keyword}`;
}

/** What the micro-op does, without what places it: the PC, the length, `+` and `wrong`. */
export const printOperation = (op: MicroOp): string => keywordOf(op.kind, op.flags) + printOperands(op);

/** The directives, each with its line end; the empty string if there are none. */
export function printPreamble({ use, set, memory, tables }: Preamble): string {
  return [
    ...use.map(({ id }) => `use ${id}\n`),
    ...set.map(({ key, value }) => `set ${key}=${value}\n`),
    ...memory.map(({ address, size, value }) => `memory [${hex(address)}]:${size}${printValue(value)}\n`),
    ...tables.map(({ table, row, field, value }) => `table ${table}[${row}].${field} = ${value}\n`),
  ].join('');
}

// Each part below is empty or starts with a space.

function printOperands(op: MicroOp): string {
  const { kind, flags, latency } = op;
  const value = printValue(op.value);
  if (kind === Kind.Snoop) return `${printAddress(op)}${value}${latency ? ` after ${latency}` : ''}`;
  let operands: string;
  if (readsMemory(kind) || writesMemory(kind)) operands = printAccess(op);
  else if (isControl(kind)) operands = printControl(op);
  else operands = printRegisters('', op.destinations) + printRegisters(' <-', op.dataSources);
  return (
    operands +
    value +
    (flags & Flag.Miss ? ' miss' : '') +
    (latency ? ` latency ${latency}` : '') +
    (flags & Flag.Mispredict ? ' mispredict' : '') +
    (flags & Flag.Serial ? ' serial' : '')
  );
}

function printAccess(op: MicroOp): string {
  const access =
    printAddress(op) + printRegisters(' via', op.addressSources) + printRegisters(' <-', op.dataSources);
  if (op.kind === Kind.Store) return access + printRegisters(' writes', op.destinations);
  return op.destinations.length > 0 ? `${printRegisters('', op.destinations)} <-${access}` : access;
}

function printControl(op: MicroOp): string {
  const indirect = (op.flags & Flag.Indirect) !== 0;
  let text = indirect === impliesIndirect(op) ? '' : indirect ? ' indirect' : ' direct';
  text += printRegisters('', op.dataSources);
  if (op.address !== undefined) text += ` -> ${hex(op.address)}`;
  if (op.kind === Kind.Branch) text += op.flags & Flag.Taken ? ' taken' : ' not taken';
  return text + printRegisters(' writes', op.destinations);
}

/** In the pipeline, an access without an address has no size either. */
const printAddress = ({ address, size }: MicroOp): string =>
  ` [${address === undefined ? '?' : hex(address)}]${size > 0 ? `:${size}` : ''}`;

function printValue(value: bigint | undefined): string {
  if (value === undefined) return '';
  return ` = ${value < FIRST_HEXADECIMAL_VALUE ? value : hex(value)}`;
}

function printRegisters(lead: string, registers: number[]): string {
  let text = '';
  for (const register of registers) text += `${text ? ',' : lead} ${registerName(register)}`;
  return text;
}
