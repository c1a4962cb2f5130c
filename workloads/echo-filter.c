/* A recursive audio filter over a ring of past outputs: one store is read back by three loads, one for each tap. */
#include <stdio.h>
#include "random.h"
enum { RING = 64, SAMPLES = 24000 };
static double past[RING];
static unsigned now;
__attribute__((noinline)) static double filter(double sample) {
  double out = sample + 0.5 * past[(now - 1) % RING] - 0.3 * past[(now - 2) % RING] + 0.1 * past[(now - 3) % RING];
  past[now++ % RING] = out;
  return out;
}
int main(void) {
  double energy = 0;
  for (int i = 0; i < SAMPLES; i++) {
    double out = filter((int)(next_random() & 255) - 128);
    energy += out * out;
  }
  printf("%.3f\n", energy);
}
