/** Row N is fetched in cycle 2N, and retires ten cycles later. */
export const rowAt = (row, more = {}) => ({
  row,
  label: `0x${(0x1000 + 4 * row).toString(16)} alu`,
  fate: 'retired',
  endedAt: 2 * row + 10,
  spans: [{ stage: 'execute', phase: 'execute', from: 2 * row, to: 2 * row + 10, lane: 0 }],
  links: [],
  events: [],
  ...more,
});

/** A run of so many rows, which notes what it is asked. */
export function sourceOf(total) {
  const asked = [];
  const rows = async (first, count) => {
    asked.push([first, count]);
    return Array.from({ length: Math.min(count, total - first) }, (_, at) => rowAt(first + at));
  };
  return { asked, rows, rowAt: async (cycle) => Math.max(0, (cycle - 10) >> 1) };
}

export const answered = () => new Promise(setImmediate);
