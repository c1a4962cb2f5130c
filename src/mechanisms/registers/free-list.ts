import { registerAllocator } from '../../pipeline/mechanism';
import type { PhysicalRegister } from '../../pipeline/scheduler/renaming';
import { bits } from '../../state/field';
import type { FieldSpec } from '../../state/field';

export const freeList = registerAllocator({
  id: 'free-list',
  summary: 'Frees a physical register when the next writer of the same register commits.',
  create(_settings, core) {
    const rows = core.registerCount - core.firstFree;
    const ring = core.variables({ head: 0, tail: 0, size: rows });
    const { register } = core.table(
      'freeList',
      rows,
      { register: bits(Math.ceil(Math.log2(core.registerCount))) as FieldSpec<PhysicalRegister> },
      { description: 'A ring of the free physical registers' },
    );
    for (let row = 0; row < rows; row++) register.set(row, (core.firstFree + row) as PhysicalRegister);
    const after = (row: number): number => (row + 1 === rows ? 0 : row + 1);

    return {
      available: () => ring.size,
      allocate() {
        const free = register.get(ring.head);
        ring.head = after(ring.head);
        ring.size--;
        return free;
      },
      release(free) {
        register.set(ring.tail, free);
        ring.tail = after(ring.tail);
        ring.size++;
      },
    };
  },
});
