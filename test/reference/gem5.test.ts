import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resultOf } from '../cli/process';

const PROGRAMS = join(__dirname, '../../../shared/programs');
const reference = JSON.parse(readFileSync(join(PROGRAMS, 'reference.json'), 'utf8'));

test.each(['store-sets', 'blind'])(
  "gem5-o3 with %s is within a tenth of gem5's cycles on average, and a quarter at worst",
  (predictor) => {
    const errors = Object.entries(reference).map(([name, figures]) => {
      const result = resultOf(join(PROGRAMS, `${name}.elf`), '--use', 'gem5-o3', '--use', predictor);
      expect(result).toMatchObject({
        stdout: `${figures.output}\n`,
        exitCode: 0,
        checkedLoads: result.loads,
      });
      expect(Math.abs(result.instructions / figures.qemuInstructions - 1)).toBeLessThan(0.01);
      return Math.abs(result.cycles / figures[predictor].cycles - 1);
    });
    expect(errors.reduce((sum, error) => sum + error) / errors.length).toBeLessThanOrEqual(0.1);
    expect(Math.max(...errors)).toBeLessThanOrEqual(0.25);
  },
  240_000,
);
