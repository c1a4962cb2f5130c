/** Checks what the types would have, for a plugin that nobody has compiled. */
import type { Mechanism } from '../pipeline/mechanism';
import type { Slot, Slots } from '../pipeline/slots';
import { InputError, type Place, suggestion } from '../trace/input-error';

const enum Need {
  Optional,
  Required,
}

const [MAY, MUST] = [Need.Optional, Need.Required] as const;

/** The compiler holds this to the slots' interfaces. */
const HOOKS: {
  [Name in Slot]: {
    [Hook in keyof Slots[Name]]-?: undefined extends Slots[Name][Hook] ? Need.Optional : Need.Required;
  };
} = {
  dependence: {
    onDispatch: MAY,
    waitsFor: MUST,
    onStoreExecuted: MAY,
    onViolation: MAY,
    onSquash: MAY,
    onCommit: MAY,
    predictedProducer: MAY,
    explain: MUST,
    basis: MAY,
  },
  forwarding: { supply: MUST },
  verification: { onStoreAddress: MAY, onLoadPerformed: MAY, onSnoop: MAY, mayCommit: MAY },
  repair: { remedyFor: MUST },
  replay: { onMiss: MUST },
  recovery: { onSquash: MUST, mayRename: MAY, mayCommit: MAY },
  registers: { available: MUST, allocate: MUST, release: MUST },
  branch: {
    knowsTargets: MAY,
    predict: MUST,
    record: MAY,
    forget: MAY,
    train: MAY,
    trainOnJump: MAY,
    explain: MUST,
    basis: MAY,
  },
  'add-on': { mayFetch: MAY, mayIssue: MAY, onCacheRead: MAY },
};

export const ID_PATTERN = /^[a-z][a-z\d-]*$/;

export const hooksOf = (slot: Slot): string[] => Object.keys(HOOKS[slot]);

export const isMechanism = (value: unknown): value is Mechanism =>
  typeof value === 'object' && value !== null && 'slot' in value && Object.hasOwn(HOOKS, String(value.slot));

export function checkDefinition(mechanism: Mechanism, place: Place): void {
  const { id, summary, settings = {} } = mechanism;
  const refuse = (reason: string): never => {
    throw new InputError(reason, place);
  };
  if (typeof id !== 'string' || !ID_PATTERN.test(id))
    refuse(`an id has small letters, digits and hyphens, as in "my-predictor", unlike ${JSON.stringify(id)}`);
  if (typeof summary !== 'string') refuse(`${id} needs a summary: one sentence on what it does`);
  if (typeof mechanism.create !== 'function') refuse(`${id} needs a function create(settings, core)`);
  for (const [name, setting] of Object.entries(settings)) {
    if (!/^[a-z]\w*$/i.test(name))
      refuse(`the setting "${name}" of ${id} needs a name of letters and digits`);
    if (!['integer', 'choice', 'toggle'].includes(setting?.type))
      refuse(`declare the setting "${name}" of ${id} with integer, powerOfTwo, cycles, choice or toggle`);
  }
}

/** Throws a plain error, for the caller to place. A misspelt hook would otherwise never be called. */
export function checkHooks(slot: Slot, built: unknown): void {
  if (typeof built !== 'object' || built === null) throw new Error('create must return an object of hooks');
  const needs: Record<string, Need> = HOOKS[slot];
  for (const [name, member] of Object.entries(built)) {
    if (Object.hasOwn(needs, name) || typeof member !== 'function') continue;
    const advice = suggestion(name, hooksOf(slot)) || `; it has ${hooksOf(slot).join(', ')}`;
    throw new Error(`the ${slot} slot has no hook "${name}"${advice}`);
  }
  for (const [name, need] of Object.entries(needs))
    if (need === MUST && typeof Reflect.get(built, name) !== 'function')
      throw new Error(`the ${slot} slot needs the hook "${name}"`);
}
