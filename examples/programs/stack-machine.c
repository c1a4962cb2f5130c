/* A chain of stores and loads. Each operation reads what an earlier one pushed, so which store
   feeds a load depends on the path through the switch, and not on the load's PC alone. */
#include "runtime.h"

enum { PUSH, GET, PUT, ADD, MULTIPLY, REPEAT, HALT };
enum { TERM, SUM, ROUNDS };

int program[] = {
    GET, TERM, PUSH, 3, MULTIPLY, PUSH, 7, ADD, PUT, TERM, /* term = term * 3 + 7 */
    GET, SUM, GET, TERM, ADD, PUT, SUM,                    /* sum += term */
    REPEAT, HALT,
};
unsigned long stack[8];
unsigned long variables[] = {[TERM] = 1, [SUM] = 0, [ROUNDS] = 500};

int main(void) {
  unsigned long *top = stack;
  for (const int *next = program;;) {
    switch (*next++) {
    case PUSH:
      *++top = *next++;
      break;
    case GET:
      *++top = variables[*next++];
      break;
    case PUT:
      variables[*next++] = *top--;
      break;
    case ADD:
      top--;
      top[0] += top[1];
      break;
    case MULTIPLY:
      top--;
      top[0] *= top[1];
      break;
    case REPEAT:
      if (--variables[ROUNDS] != 0)
        next = program;
      break;
    case HALT:
      print(variables[SUM]);
      return 0;
    }
  }
}
