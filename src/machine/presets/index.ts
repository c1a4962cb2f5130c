import { gem5O3 } from './gem5-o3';
import { paperStoreSets } from './paper-store-sets';
import type { Preset } from './preset';

export type { Preset };

export const PRESETS: readonly Preset[] = [gem5O3, paperStoreSets];
