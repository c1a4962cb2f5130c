import { stridePrefetcher } from '../mechanisms/add-ons/stride-prefetcher';
import { perfectBranch } from '../mechanisms/branch/perfect-branch';
import { tage } from '../mechanisms/branch/tage';
import { tournament } from '../mechanisms/branch/tournament';
import { blind } from '../mechanisms/dependence/blind';
import { noSpeculation } from '../mechanisms/dependence/no-speculation';
import { perfect } from '../mechanisms/dependence/perfect';
import { storeBarrier } from '../mechanisms/dependence/store-barrier';
import { storeSets } from '../mechanisms/dependence/store-sets';
import { storeSetsNoMerge } from '../mechanisms/dependence/store-sets-no-merge';
import { storeQueue } from '../mechanisms/forwarding/store-queue';
import { recoverDrain } from '../mechanisms/recovery/recover-drain';
import { recoverPerfect } from '../mechanisms/recovery/recover-perfect';
import { freeList } from '../mechanisms/registers/free-list';
import { reexecuteRecovery } from '../mechanisms/repair/reexecute-recovery';
import { squashRecovery } from '../mechanisms/repair/squash-recovery';
import { replayNonselective } from '../mechanisms/replay/replay-nonselective';
import { replayPosition } from '../mechanisms/replay/replay-position';
import { lqSearch } from '../mechanisms/verification/lq-search';
import { CORE_SETTINGS } from '../pipeline/core-settings';
import type { Mechanism } from '../pipeline/mechanism';
import type { Setting, Settings } from '../pipeline/setting';
import type { SingleSlot } from '../pipeline/slots';
import type { Plugin } from '../plugins/load';
import { InputError } from '../trace/input-error';
import { PRESETS, type Preset } from './presets';

/** The first of each slot is the default. */
export const SLOTS: { readonly [Name in SingleSlot]: readonly Mechanism<Name>[] } = {
  dependence: [storeSets, blind, noSpeculation, perfect, storeSetsNoMerge, storeBarrier],
  forwarding: [storeQueue],
  verification: [lqSearch],
  repair: [squashRecovery, reexecuteRecovery],
  replay: [replayPosition, replayNonselective],
  recovery: [recoverPerfect, recoverDrain],
  registers: [freeList],
  branch: [tage, tournament, perfectBranch],
};

const ADD_ONS: readonly Mechanism<'add-on'>[] = [stridePrefetcher];

export const settingKey = (mechanism: Mechanism, name: string): string => `${mechanism.id}.${name}`;

/** A setting, with its mechanism unless it is the core's. */
export interface OwnedSetting {
  readonly setting: Setting;
  readonly owner?: Mechanism;
}

const owned = (settings: Settings, owner?: Mechanism): [string, OwnedSetting][] =>
  Object.entries(settings).map(([name, setting]) => [
    owner ? settingKey(owner, name) : name,
    { setting, owner },
  ]);

/** All that `use` and `set` can name: what is built in, and what some plugins add. */
export class Catalogue {
  readonly mechanisms = [...Object.values(SLOTS).flat(), ...ADD_ONS] as Mechanism[];
  /** The mechanisms and the presets, by id. */
  readonly entries: ReadonlyMap<string, Mechanism | Preset>;
  /** By key. */
  readonly settings: ReadonlyMap<string, OwnedSetting>;

  constructor(readonly plugins: readonly Plugin[] = []) {
    for (const { file, mechanisms } of plugins) for (const mechanism of mechanisms) this.add(mechanism, file);
    this.entries = new Map([...this.mechanisms, ...PRESETS].map((entry) => [entry.id, entry]));
    this.settings = new Map([
      ...owned(CORE_SETTINGS),
      ...this.mechanisms.flatMap((mechanism) => owned(mechanism.settings ?? {}, mechanism)),
    ]);
  }

  /** An id also starts the keys of its settings and the names of its events. */
  isTaken(id: string): boolean {
    const isOfCore = id === 'core' || Object.keys(CORE_SETTINGS).some((key) => key.startsWith(`${id}.`));
    return isOfCore || [...this.mechanisms, ...PRESETS].some((other) => other.id === id);
  }

  private add(mechanism: Mechanism, file: string): void {
    if (this.isTaken(mechanism.id))
      throw new InputError(`the id "${mechanism.id}" is taken; give the mechanism another`, { file });
    this.mechanisms.push(mechanism);
  }
}

export const BUILT_IN = new Catalogue();
