/* Linked with --wrap=main, this runs a workload again and again, until the simulator has counted enough. */
int __real_main(void);

int __wrap_main(void) {
  for (;;)
    __real_main();
}
