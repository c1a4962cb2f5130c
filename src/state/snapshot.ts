import { isConstant } from './image';

/** A whole machine between two cycles: an image of each part. It belongs to the state that made it. */
export type Snapshot = readonly unknown[];

const POINTER_BYTES = 8;
/** What the engine spends on a typed array besides its contents. */
const ARRAY_BYTES = 200;

/** The memory that a snapshot, or a part of one, holds and does not share with an earlier one. */
export function bytesBeyond(image: unknown, earlier: unknown): number {
  if (image === earlier || isConstant(image)) return 0;
  if (ArrayBuffer.isView(image)) return image.byteLength + ARRAY_BYTES;
  if (!Array.isArray(image)) return 0;
  const before: readonly unknown[] = Array.isArray(earlier) ? earlier : [];
  return image.reduce<number>(
    (sum, part, index) => sum + POINTER_BYTES + bytesBeyond(part, before[index]),
    0,
  );
}
