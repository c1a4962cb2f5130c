const SCALES: Readonly<Record<string, number>> = {
  '': 1,
  k: 1e3,
  m: 1e6,
  g: 1e9,
  kb: 2 ** 10,
  mb: 2 ** 20,
  gb: 2 ** 30,
};

/** Anything else with a comma, such as `0,500`, may be a decimal fraction. */
const GROUPED = /^[1-9]\d{0,2}(?:,\d{3})+\b/;

/** A whole number as people write one: `1_000`, `1,000`, `0x40`, `1e6`, `2.5M`, `32KB`, `1MiB`. */
export function parseQuantity(text: string): number | undefined {
  const plain = text
    .trim()
    .toLowerCase()
    .replace(/(?<=\w)_(?=\w)/g, '')
    .replace(GROUPED, (digits) => digits.replaceAll(',', ''));
  const match = /^(0x[\da-f]+$|-?\d+(?:\.\d+)?(?:e\d+)?) ?([kmg](?:i?b)?)?$/.exec(plain);
  if (!match) return undefined;
  // Rounding away the last binary digits makes 1.1M whole.
  const scaled = Number(match[1]) * SCALES[(match[2] ?? '').replace('i', '')];
  const value = Number.isInteger(scaled) ? scaled : Number(scaled.toPrecision(15));
  return Number.isSafeInteger(value) ? value : undefined;
}
