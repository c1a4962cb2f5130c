/** What the names and ids in breakpoint requests stand for. Each function throws an InputError if nothing. */
import type { DebugProtocol } from '@vscode/debugprotocol';
import { type BreakStage, STAGES, type Trigger } from '../debugger/breakpoints/breakpoint';
import type { Debugger } from '../debugger/debugger';
import { SLIP_EVENTS } from '../debugger/lockstep/slips';
import { FILTERS, LOCKSTEP_FILTERS, isFilter } from '../debugger/stop';
import { parseCell } from '../debugger/tables/entry';
import { type Expression, namesIn } from '../language/expression';
import { parseQuantity } from '../machine/quantity';
import { InputError, suggestion } from '../trace/input-error';
import { hex } from '../trace/words';
import { parseAddress } from './address';

const USUAL_STAGE = 'dispatch';
export const USUAL_GAP = 100;
const LARGEST_RANGE = 2 ** 30;

/** A client takes the first as the default. */
export const BREAKPOINT_MODES: DebugProtocol.BreakpointMode[] = Object.entries(STAGES)
  .sort(([one], [other]) => Number(other === USUAL_STAGE) - Number(one === USUAL_STAGE))
  .map(([mode, description]) => ({
    mode,
    label: `At ${mode}`,
    description,
    appliesTo: ['source', 'instruction'],
  }));

/** Whether the expression asks for `address`, bare or of the load or the store. */
const needsAddress = (condition: Expression): boolean =>
  namesIn(condition).some((name) => name.toLowerCase() === 'address') ||
  /\.\s*address\b/i.test(condition.text);

/** The machine knows an address only once the access has executed, so a condition on one waits for that. */
export function stageOf(mode: string | undefined, condition?: Expression): BreakStage {
  const stage = mode ?? USUAL_STAGE;
  if (!Object.hasOwn(STAGES, stage))
    throw new InputError(`unknown mode "${stage}"; the modes are ${Object.keys(STAGES).join(', ')}`);
  return stage === USUAL_STAGE && condition && needsAddress(condition) ? 'execute' : (stage as BreakStage);
}

export function filterTrigger(id: string): Trigger {
  if (isFilter(id)) return { event: id };
  if (id === 'divergence') return { divergence: true };
  throw new InputError(
    `unknown filter "${id}"${suggestion(id, Object.keys({ ...FILTERS, ...LOCKSTEP_FILTERS }))}`,
  );
}

/** As in `500`, `> 2k` or `gap > 500 cycles`. */
export function parseGap(text: string): number {
  const cycles = parseQuantity(text.replace(/^\s*(gap\s*)?>|cycles?\s*$/gi, ''));
  if (cycles === undefined || cycles < 0) throw new InputError('write a number of cycles, such as 500');
  return cycles;
}

/** The events at which a trigger's condition is tested. */
export const eventsOf = (trigger: Trigger | undefined): readonly string[] =>
  !trigger ? [] : 'event' in trigger ? [trigger.event] : 'divergence' in trigger ? SLIP_EVENTS : [];

/** Of a function breakpoint that is no PC. A program's function hides a filter, which `core.` then names. */
export function namedTrigger({ code, inspector }: Debugger, given: string, stage: BreakStage): Trigger {
  const name = given.trim();
  const event = name.toLowerCase();
  const events = inspector.core.events.ofMechanisms.map((signal) => signal.name);
  const ofMechanism = events.find((one) => one.toLowerCase() === event);
  if (ofMechanism) return { event: ofMechanism };
  const pcs = code.functionEntries(name);
  if (pcs.length > 0) return { stage, spot: { pcs } };
  if (isFilter(event.replace(/^core\./, ''))) return { event: event.replace(/^core\./, '') };
  const cell = parseCell(inspector, name);
  if (cell) return { cell };
  const functions = code.functionNames();
  const all = [...Object.keys(FILTERS), ...events];
  const advice = suggestion(name, [...all, ...functions]) || ` (${all.join(', ')})`;
  const orFunction = functions.length > 0 ? ' nor a function (an inlined one has no symbol),' : '';
  throw new InputError(
    `"${given}" is neither a PC, such as 0x1008,${orFunction} nor a table's entry, nor an event of this machine${advice}`,
  );
}

/** The id of a memory range, as in `0x8000:8`. That of a table's entry is its name. */
export function rangeId(address: bigint, size: number): string {
  if (!(Number.isInteger(size) && size >= 1 && size <= LARGEST_RANGE))
    throw new InputError(`a range has 1 to ${LARGEST_RANGE} bytes, not ${size}`);
  return `${hex(BigInt.asUintN(64, address))}:${size}`;
}

export function dataTrigger(
  { inspector }: Debugger,
  { dataId, accessType = 'write' }: DebugProtocol.DataBreakpoint,
): Trigger {
  const cell = parseCell(inspector, dataId);
  if (cell && accessType !== 'write') throw new InputError("a table's entry can be watched only for writes");
  if (cell) return { cell };
  const [, start = '', size] = /^(\w+):([1-9]\d{0,9})$/.exec(dataId) ?? [];
  const address = parseAddress(start);
  if (address === undefined || Number(size) > LARGEST_RANGE)
    throw new InputError(`"${dataId}" is neither a range, such as 0x8000:8, nor a table's entry`);
  return {
    stage: 'execute',
    range: { address, size: Number(size), reads: accessType !== 'write', writes: accessType !== 'read' },
  };
}
