import { stridePrefetcher } from '../mechanisms/add-ons/stride-prefetcher';
import { perfectBranch } from '../mechanisms/branch/perfect-branch';
import { tage } from '../mechanisms/branch/tage';
import { tournament } from '../mechanisms/branch/tournament';
import { blind } from '../mechanisms/dependence/blind';
import { noSpeculation } from '../mechanisms/dependence/no-speculation';
import { perfect } from '../mechanisms/dependence/perfect';
import { storeSets } from '../mechanisms/dependence/store-sets';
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

/** The first of each slot is the default. */
export const SLOTS: { readonly [Name in SingleSlot]: readonly Mechanism<Name>[] } = {
  dependence: [storeSets, blind, noSpeculation, perfect],
  forwarding: [storeQueue],
  verification: [lqSearch],
  repair: [squashRecovery, reexecuteRecovery],
  replay: [replayPosition, replayNonselective],
  recovery: [recoverPerfect, recoverDrain],
  registers: [freeList],
  branch: [tage, tournament, perfectBranch],
};

const ADD_ONS: readonly Mechanism<'add-on'>[] = [stridePrefetcher];

export const CATALOGUE = [...Object.values(SLOTS).flat(), ...ADD_ONS] as readonly Mechanism[];

export const settingKey = (mechanism: Mechanism, name: string): string => `${mechanism.id}.${name}`;

/** A setting, with its mechanism unless it is the core's. */
interface OwnedSetting {
  readonly setting: Setting;
  readonly owner?: Mechanism;
}

const owned = (settings: Settings, owner?: Mechanism): [string, OwnedSetting][] =>
  Object.entries(settings).map(([name, setting]) => [
    owner ? settingKey(owner, name) : name,
    { setting, owner },
  ]);

export const SETTINGS: ReadonlyMap<string, OwnedSetting> = new Map([
  ...owned(CORE_SETTINGS),
  ...CATALOGUE.flatMap((mechanism) => owned(mechanism.settings ?? {}, mechanism)),
]);
