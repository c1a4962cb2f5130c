/* Memory-order violations. The store's address waits for a division, while the load after it has
   its address at once and runs ahead. Now and then the two name the same bin. */
#include "runtime.h"

enum { KEYS = 4096, BINS = 16 };

unsigned keys[KEYS], bins[BINS];
/* Not a constant, or the compiler would multiply instead of dividing. */
unsigned bin_count = BINS;

int main(void) {
  for (int i = 0; i < KEYS; i++)
    keys[i] = next_random();

  unsigned long sum = 0;
  for (int i = 0; i < KEYS; i++) {
    unsigned bin = keys[i] % bin_count;
    bins[bin] += 1;        /* the late store */
    sum += bins[i % BINS]; /* the early load */
  }
  print(sum);
  return 0;
}
