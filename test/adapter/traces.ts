/** The load on line 4 runs ahead of the store on line 3, whose address waits for the divide. */
export const VIOLATION = `use blind
0x1000  div    r1 <- r2, r3
        store  [0x8000]:8 via r1 <- r4 = 42
        load   r5 <- [0x8000]:8 via r6
        alu    r7 <- r5
`;

/** The same lines ten times, each time at the next address. */
export const LOOP = `repeat 10 as i {
  0x1000  div    r1 <- r2, r3
          store  [0x8000 + 8*i]:8 via r1 <- r4 = 42
          load   r5 <- [0x8000 + 8*i]:8 via r6
          alu    r7 <- r5
}
`;

/** Has every kind of misspeculation. The load meets the store only in every fourth iteration. */
export const EVERYTHING = `repeat 12 as i {
  0x1000  div    r1 <- r2, r3
          store  [0x8000 + 64*i]:8 via r1 <- r4
          load   r5 <- [0x8000 + 64*i + 8*(i % 4)]:8 via r6
          load   r8 <- [0x20000 + 64*i]:8 via r6 miss
          alu    r9 <- r8
          branch r5 -> 0x1000 taken if i % 3 == 0
}
`;

export const ENDLESS = 'repeat 1e15 { 0x1000 alu r1 <- r1 }\n';
