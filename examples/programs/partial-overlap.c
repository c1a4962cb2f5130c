/* Stores and loads of different widths. A load that lies within one store can take its bytes from
   the store queue; a load that is wider than the store needs bytes from another one too.
   With --set store-queue.sources=one, such a load replays once the stores have written the cache. */
#include "runtime.h"

enum { ROUNDS = 2000 };

/* Volatile, or the compiler would keep it in a register. */
volatile union {
  unsigned long whole;
  unsigned halves[2];
  unsigned char bytes[8];
} cell;

int main(void) {
  unsigned long sum = 0;
  for (unsigned long i = 0; i < ROUNDS; i++) {
    cell.whole = ~i;
    sum += cell.halves[1]; /* within the store above */
    cell.bytes[i % 8] = i;
    sum += cell.whole;     /* one byte from the last store, seven from the first */
  }
  print(sum);
  return 0;
}
