/** The last index from `first` to `last` whose key is at most `value`, or `first - 1`. Keys must not fall. */
export function lastAtMost(
  value: number,
  first: number,
  last: number,
  key: (index: number) => number,
): number {
  while (first <= last) {
    const middle = (first + last) >> 1;
    if (key(middle) <= value) first = middle + 1;
    else last = middle - 1;
  }
  return first - 1;
}
