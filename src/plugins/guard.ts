/** Stands between the core and a plugin, so that a slip in the plugin is told as one, with its line and its cycle. */
import type { CoreFor, Mechanism, MechanismCore } from '../pipeline/mechanism';
import { NO_OP, type Op } from '../pipeline/operations';
import { REASON_NAMES } from '../pipeline/reasons';
import { Remedy, type Slot } from '../pipeline/slots';
import type { Entry } from '../state/table';
import { Register } from '../trace/record';
import { type TableSizes, checkedCore } from './checked-core';
import { checkHooks, hooksOf } from './definition';
import { faultOf } from './fault';
import { type Note, createFingerprint } from './fingerprint';

/** No hook takes more than two arguments. */
type Hook = (one?: unknown, other?: unknown) => unknown;

/** What a hook must return, and the test of that. It is given the hook's first argument too. */
type Rule = readonly [what: string, holds: (answer: unknown, op: Op) => boolean];

const YES_OR_NO: Rule = ['true or false', (answer) => typeof answer === 'boolean'];
const isCount = (answer: unknown): answer is number => Number.isInteger(answer) && (answer as number) >= 0;

function rulesFor(core: CoreFor<Slot>, tables: TableSizes): Partial<Record<string, Rule>> {
  const { isPending } = core as CoreFor<'dependence'>;
  const registers = Register.Count + core.settings.renameRegisters;
  const isOperation = (answer: unknown): answer is Op => isCount(answer) && answer < core.operations;
  const isEntry = (entry?: Entry): boolean =>
    isCount(entry?.row) && entry.row < (tables.get(entry.table) ?? 0);
  return {
    waitsFor: [
      'NO_OP or an older store for which core.isPending holds',
      (store, op) => store === NO_OP || (isOperation(store) && isPending(store, op)),
    ],
    predictedProducer: ['a store or NO_OP', isOperation],
    explain: ['text', (answer) => typeof answer === 'string'],
    basis: [
      'a list of { table, row } of its own tables',
      (answer) => Array.isArray(answer) && answer.every(isEntry),
    ],
    supply: ['a Reason', (answer) => isCount(answer) && answer in REASON_NAMES],
    remedyFor: ['a Remedy', (answer) => answer === Remedy.Refetch || answer === Remedy.Reexecute],
    available: ['a count', isCount],
    allocate: ['a physical register', (answer) => isCount(answer) && answer < registers],
    predict: YES_OR_NO,
    mayCommit: YES_OR_NO,
    mayRename: YES_OR_NO,
    mayFetch: YES_OR_NO,
    mayIssue: YES_OR_NO,
  };
}

/** The debugger calls these too, whenever it likes. */
const INQUIRIES = new Set(['explain', 'basis', 'predictedProducer', 'remedyFor', 'available']);

/** Adds a hook's calls to the fingerprint. How often a gate is asked depends on the idle cycles skipped, so only its changes count. */
function noted(name: string, hook: Hook, core: MechanismCore, note: Note): Hook {
  if (INQUIRIES.has(name)) return hook;
  const isGate = name.startsWith('may');
  const last = core.variables({ answer: 0 });
  return (one, other) => {
    const answer = hook(one, other);
    const number = typeof answer === 'number' ? answer : answer === true ? 1 : 0;
    if (!isGate || number !== last.answer) note((core.now() << 12) ^ number);
    last.answer = number;
    return answer;
  };
}

export function guarded(mechanism: Mechanism, files: readonly string[]): Mechanism {
  const { id, slot } = mechanism;
  const create: Mechanism['create'] = (settings, core, oracle) => {
    const when = (): string =>
      core.now() === 0 ? 'before the first cycle' : `at cycle ${core.now().toLocaleString('en')}`;
    const fault = (thrown: unknown, name: string): Error =>
      faultOf(thrown, files, `in ${name} of ${id}, ${when()}`);
    const guard =
      (name: string, hook: Hook, rule?: Rule): Hook =>
      (one, other) => {
        let answer: unknown;
        try {
          answer = hook(one, other);
        } catch (thrown) {
          throw fault(thrown, name);
        }
        if (rule === undefined || rule[1](answer, one as Op)) return answer;
        throw fault(`it returned ${String(answer)}, and not ${rule[0]}`, name);
      };

    let divergence: string | undefined;
    const note = createFingerprint(core, () => {
      divergence ??=
        `${id} did something else ${when()} than the first time, so it keeps state outside core.table, ` +
        `core.perOperation and core.variables. Stops and explanations may be wrong until that is fixed in ${files[0]}.`;
      core.warn(divergence);
    });
    const every = (cycles: number, action: () => void): void => core.every(cycles, guard('a timer', action));
    const tables: TableSizes = new Map();
    const build = (): unknown => {
      const built = mechanism.create(settings, { ...checkedCore(core, note, tables), every }, oracle);
      checkHooks(slot, built);
      return built;
    };
    const built = guard('create', build)() as Record<string, unknown>;
    const rules = rulesFor(core, tables);
    const members = hooksOf(slot)
      .filter((name) => built[name] !== undefined)
      .map((name): [string, unknown] => {
        const member = built[name];
        if (typeof member !== 'function') return [name, member];
        return [name, noted(name, guard(name, (member as Hook).bind(built), rules[name]), core, note)];
      });
    // The copy gives the object a fixed shape, which V8 reads faster.
    return { ...Object.fromEntries(members) };
  };
  return { ...mechanism, create };
}
