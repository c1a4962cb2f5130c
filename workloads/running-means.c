/* A running mean for each sensor: its store waits for a divide, while the next readings could be loaded and scaled. */
#include <stdio.h>
#include "random.h"
enum { SENSORS = 32, READINGS = 2048 };
static struct { unsigned short sensor, raw; } readings[READINGS];
static struct { double gain, offset; } calibration[SENSORS];
static struct { double count, mean; } totals[SENSORS];
int main(void) {
  for (int s = 0; s < SENSORS; s++) calibration[s].gain = 1 + s / 64.0, calibration[s].offset = s;
  for (int i = 0; i < READINGS; i++) readings[i].sensor = next_random() % SENSORS, readings[i].raw = next_random() & 1023;
  for (int round = 0; round < 14; round++)
    for (int i = 0; i < READINGS; i++) {
      int s = readings[i].sensor;
      double value = readings[i].raw * calibration[s].gain + calibration[s].offset;
      totals[s].count += 1;
      totals[s].mean += (value - totals[s].mean) / totals[s].count;
    }
  double sum = 0;
  for (int s = 0; s < SENSORS; s++) sum += totals[s].mean;
  printf("%.6f\n", sum);
}
