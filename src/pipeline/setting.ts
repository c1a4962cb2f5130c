/** Declarations of settings. src/machine checks what users write against them. */

interface Described<Value> {
  readonly default: Value;
  readonly description: string;
}

export interface IntegerSetting extends Described<number> {
  readonly type: 'integer';
  readonly minimum: number;
  readonly maximum: number;
  readonly powerOfTwo?: true;
  /** A default of 0 stands for the value of this other setting. */
  readonly follows?: string;
}

export interface ChoiceSetting<Choice extends string = string> extends Described<Choice> {
  readonly type: 'choice';
  readonly choices: readonly Choice[];
}

export interface ToggleSetting extends Described<boolean> {
  readonly type: 'toggle';
}

export type Setting = IntegerSetting | ChoiceSetting | ToggleSetting;
export type Settings = Readonly<Record<string, Setting>>;
export type SettingValue = Setting['default'];
export type Values<Declared extends Settings> = {
  readonly [Key in keyof Declared]: Declared[Key]['default'];
};

export const integer = (
  value: number,
  minimum: number,
  maximum: number,
  description: string,
): IntegerSetting => ({
  type: 'integer',
  default: value,
  minimum,
  maximum,
  description,
});

export const powerOfTwo = (
  value: number,
  description: string,
  minimum = 1,
  maximum = 1 << 22,
): IntegerSetting => ({
  ...integer(value, minimum, maximum, description),
  powerOfTwo: true,
});

/** A period, where 0 means never. */
export const cycles = (value: number, description: string): IntegerSetting =>
  integer(value, 0, Number.MAX_SAFE_INTEGER, description);

export const choice = <const Choice extends string>(
  choices: readonly [Choice, ...Choice[]],
  description: string,
): ChoiceSetting<Choice> => ({ type: 'choice', default: choices[0], choices, description });

export const toggle = (value: boolean, description: string): ToggleSetting => ({
  type: 'toggle',
  default: value,
  description,
});
