import { describe, expect, it } from 'vitest';
import { pcOfLine } from '../../src/extension/editor/line-pc';

const pcs = (...lines) => lines.map((_, index) => pcOfLine(lines, index + 1));

describe('the PC that Break on PC offers', () => {
  it('is the stated one, exact to 64 bits', () => {
    expect(pcs('0xffffffc00041bf11 nop')).toEqual([0xffffffc00041bf11n]);
  });

  it('is the implied one, inside a loop too', () => {
    expect(pcs('nop', 'repeat 1000000000 {', '0x2000 nop', 'nop', '}')).toEqual([
      0x1000n,
      undefined,
      0x2000n,
      0x2004n,
      undefined,
    ]);
  });

  it("is the instruction's for a further micro-op", () => {
    expect(pcs('0x40 load r1 <- [0x80]:8', '+ alu r2 <- r1')).toEqual([0x40n, 0x40n]);
  });

  it('is found for a jump to a later label, and after a faulty line', () => {
    expect(pcs('laod', '0x40 jump -> done', 'done:', 'nop')).toEqual([undefined, 0x40n, undefined, 0x44n]);
  });

  it('is none for a comment or a snoop', () => {
    expect(pcs('# 0x40 nop', 'nop', 'snoop [0x80]:8')).toEqual([undefined, 0x1000n, undefined]);
  });
});
