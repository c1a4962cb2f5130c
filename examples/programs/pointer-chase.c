/* Replays. The list is larger than the L1 cache and in random order, so many steps miss. The
   scheduler has by then woken the load's consumers as if it had hit, and must issue them again. */
#include "runtime.h"

enum { NODES = 2048, STEPS = 4 * NODES };

/* One to a cache line: 128 KB in all. */
struct node {
  _Alignas(64) struct node *next;
  unsigned long weight;
} nodes[NODES];

int main(void) {
  /* Each node joins the ring behind a random one of those before it. */
  nodes[0].next = &nodes[0];
  for (unsigned i = 1; i < NODES; i++) {
    struct node *before = &nodes[next_random() % i];
    nodes[i].next = before->next;
    nodes[i].weight = i;
    before->next = &nodes[i];
  }

  unsigned long sum = 0;
  struct node *node = &nodes[0];
  for (int step = 0; step < STEPS; step++) {
    node = node->next;             /* the next line's address */
    sum = sum * 31 + node->weight; /* the miss, and its consumers */
  }
  print(sum);
  return 0;
}
