#include "runtime.h"

enum { STANDARD_OUTPUT = 1, SYS_WRITE = 64, SYS_EXIT = 93 };

static void system_call(long number, long first, long second, long third) {
  register long a7 asm("a7") = number;
  register long a0 asm("a0") = first;
  register long a1 asm("a1") = second;
  register long a2 asm("a2") = third;
  asm volatile("ecall" : "+r"(a0) : "r"(a7), "r"(a1), "r"(a2) : "memory");
}

void print(unsigned long number) {
  char text[21];
  char *end = text + sizeof text, *start = end;
  *--start = '\n';
  do {
    *--start = '0' + number % 10;
    number /= 10;
  } while (number != 0);
  system_call(SYS_WRITE, STANDARD_OUTPUT, (long)start, end - start);
}

unsigned next_random(void) {
  static unsigned long state = 1;
  state = state * 6364136223846793005UL + 1442695040888963407UL;
  return state >> 33;
}

void _start(void) {
  /* The linker addresses data through gp, and must not shorten this very instruction that way. */
  asm volatile(".option push; .option norelax; lla gp, __global_pointer$; .option pop" ::: "memory");
  system_call(SYS_EXIT, main(), 0, 0);
}
