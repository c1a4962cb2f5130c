import { Flag, KIND_NAMES, Kind } from '../trace/record';

/** What each kind is called when it has `Flag.Variant`. */
const VARIANT_NAMES: Partial<Record<Kind, string>> = {
  [Kind.FAdd]: 'fmove',
  [Kind.FMul]: 'fmadd',
  [Kind.FDiv]: 'fsqrt',
};

/** Every operation's keyword, with what it states. */
export const OPERATIONS = new Map<string, { kind: Kind; flags: number }>([
  ...KIND_NAMES.map((name, kind) => [name, { kind, flags: 0 }] as const),
  ...Object.entries(VARIANT_NAMES).map(
    ([kind, name]) => [name, { kind: Number(kind), flags: Flag.Variant }] as const,
  ),
]);

export const keywordOf = (kind: Kind, flags: number): string =>
  (flags & Flag.Variant ? VARIANT_NAMES[kind] : undefined) ?? KIND_NAMES[kind];
