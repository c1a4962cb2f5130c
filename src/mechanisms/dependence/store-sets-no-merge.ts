import type { Mechanism } from '../../pipeline/mechanism';
import { storeSets } from './store-sets';

/** A mechanism and not a preset, so that a later `use store-sets` takes the slot and leaves nothing of it behind. */
export const storeSetsNoMerge: Mechanism<'dependence'> = {
  ...storeSets,
  id: 'store-sets-no-merge',
  summary: 'Store sets without merging: a store moves to the set of the latest load that it made violate.',
  settings: Object.fromEntries(Object.entries(storeSets.settings!).filter(([name]) => name !== 'merges')),
  create: (settings, core) => storeSets.create({ ...settings, merges: false }, core),
};
