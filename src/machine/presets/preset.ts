import type { SettingValue } from '../../pipeline/setting';

/** A whole machine under one id. What is asked for after it overrides it. */
export interface Preset {
  readonly id: string;
  readonly slot: 'preset';
  readonly summary: string;
  readonly paper?: string;
  readonly use: readonly string[];
  readonly set: Readonly<Record<string, SettingValue>>;
}
