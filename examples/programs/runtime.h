/* All that the examples need in place of a C library. */
#pragma once

int main(void);

/* Writes the number and a newline to standard output. */
void print(unsigned long number);

/* The same stream of numbers on every run. */
unsigned next_random(void);
