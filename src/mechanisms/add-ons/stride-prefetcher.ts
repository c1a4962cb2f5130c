import { addOn } from '../../pipeline/mechanism';
import { integer, powerOfTwo } from '../../pipeline/setting';
import { bits, hexBits } from '../../state/field';

const TAG_BITS = 16;
const STRIDE_BITS = 20;
const CONFIDENT = 2;
const MOST_CONFIDENT = 3;

/** A table, by load PC, of the last address and the step that led to it. A step that repeats is followed ahead. */
export const stridePrefetcher = addOn({
  id: 'stride-prefetcher',
  summary: 'Fetches into the L1 the lines ahead of a load whose addresses keep a constant stride.',
  paper: 'Chen and Baer, Effective Hardware-Based Data Prefetching for High-Performance Processors, 1995',
  settings: {
    entries: powerOfTwo(256, 'Rows, indexed by load PC'),
    degree: integer(3, 1, 64, 'Lines asked for at a time'),
    distance: integer(
      4,
      1,
      256,
      'Strides from the load to the first line asked for; a stride is at least a line',
    ),
  },
  create({ entries, degree, distance }, core) {
    const { valid, tag, address, stride, confidence } = core.table(
      'strideTable',
      entries,
      {
        valid: bits(1),
        tag: hexBits(TAG_BITS),
        address: hexBits(32),
        stride: bits(STRIDE_BITS),
        confidence: bits(2),
      },
      {
        description: `Each load's last address and stride in bytes, by PC; it prefetches from confidence ${CONFIDENT}`,
      },
    );
    const prefetched = core.event('prefetch', 'A load with a steady stride has a line fetched ahead of it');
    const indexBits = Math.log2(entries);
    const { lineSize } = core.settings;

    function learn(row: number, step: number): void {
      const level = confidence.get(row);
      if (step === stride.get(row)) confidence.set(row, Math.min(level + 1, MOST_CONFIDENT));
      else if (level > 0) confidence.set(row, level - 1);
      else stride.set(row, Math.abs(step) < 1 << (STRIDE_BITS - 1) ? step : 0);
    }

    return {
      onCacheRead(load) {
        const pc = core.pcIndex(load);
        const row = pc & (entries - 1);
        const wanted = (pc >> indexBits) & ((1 << TAG_BITS) - 1);
        const now = core.addressOf(load) | 0;
        const last = address.get(row);
        address.set(row, now);
        if (valid.get(row) === 0 || tag.get(row) !== wanted) {
          valid.set(row, 1);
          tag.set(row, wanted);
          stride.set(row, 0);
          confidence.set(row, 0);
          return;
        }
        const step = (now - last) | 0;
        if (step === 0) return;
        learn(row, step);
        if (step !== stride.get(row) || confidence.get(row) < CONFIDENT) return;

        const hop = Math.abs(step) >= lineSize ? step : step > 0 ? lineSize : -lineSize;
        for (let ahead = distance; ahead < distance + degree; ahead++) {
          if (core.prefetch(load, hop * ahead)) prefetched.emit(load, undefined, hop * ahead);
        }
      },
    };
  },
});
