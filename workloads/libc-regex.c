/* The C library's regular expressions over log lines: with its allocator, some two thousand loads and stores in use. */
#include <regex.h>
#include <stdio.h>
#include "random.h"
static const char *const patterns[] = {"^(GET|PUT) /([a-z]+)/([0-9]+)", "status=([45][0-9]{2})", "([0-9]+\\.){3}[0-9]+$"};
int main(void) {
  regex_t compiled[3];
  unsigned long sum = 0;
  for (int i = 0; i < 3; i++)
    if (regcomp(&compiled[i], patterns[i], REG_EXTENDED)) return 1;
  for (int i = 0; i < 40; i++) {
    char line[80];
    unsigned r = next_random();
    snprintf(line, sizeof line, "%s /%s/%u status=%u 10.0.%u.%u", r & 1 ? "GET" : "PUT", r & 2 ? "users" : "orders",
             r % 9973, 200 + r % 7 * 50, r >> 8 & 255, r >> 16 & 255);
    for (int j = 0; j < 3; j++) {
      regmatch_t groups[4];
      if (regexec(&compiled[j], line, 4, groups, 0) == 0) sum = sum * 31 + groups[1].rm_eo;
    }
  }
  printf("%lu\n", sum);
}
