/* Reaches the system calls behind the C library. What it prints does not depend on the system beneath it. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/utsname.h>
#include <time.h>
#include <unistd.h>

#define SHOW(call) show(#call, (errno = 0, (long)(call)))

static void show(const char *call, long result) {
  printf("%s = %ld, errno %d\n", call, result, result < 0 ? errno : 0);
}

static void files(void) {
  char text[64] = "";
  struct stat status;
  FILE *notes = fopen("notes", "w");
  fputs("first line\n", notes);
  fclose(notes);
  notes = fopen("notes", "a+");
  fputs("second line\n", notes);
  rewind(notes);
  while (fgets(text, sizeof text, notes)) fputs(text, stdout);
  fclose(notes);

  int file = open("notes", O_RDWR), copy = dup(file);
  struct iovec halves[] = {{text, 3}, {text + 10, 4}};
  SHOW(pwrite(file, "FIRST", 5, 0));
  SHOW(readv(file, halves, 2));
  SHOW(lseek(copy, 0, SEEK_CUR));
  SHOW(lseek(copy, -100, SEEK_END));
  SHOW(close(file));
  SHOW(writev(copy, halves, 2));
  SHOW(preadv(copy, halves, 2, 6));
  SHOW(pwritev(copy, halves, 2, 2));
  SHOW(ftruncate(copy, 18));
  SHOW(fstat(copy, &status) + status.st_size);
  puts(mmap(NULL, 18, PROT_READ, MAP_PRIVATE, copy, 0));
  SHOW(read(file, text, 1));
  SHOW(open("notes", O_WRONLY | O_CREAT | O_EXCL, 0666));
  SHOW(open("missing", O_RDONLY));
  SHOW(open("missing/below", O_WRONLY | O_CREAT, 0666));
  SHOW(open("notes/below", O_RDONLY));
  SHOW(write(open("notes", O_RDONLY), "x", 1));

  SHOW(mkdir("folder", 0777));
  SHOW(rename("notes", "folder/moved"));
  SHOW(rmdir("folder"));
  struct dirent **entries;
  for (int i = 0, count = scandir("folder", &entries, NULL, alphasort); i < count; i++) puts(entries[i]->d_name);
  SHOW(chdir("folder"));
  SHOW(rename("moved", "../kept"));
  SHOW(chdir(".."));
  SHOW(stat("folder", &status) + S_ISDIR(status.st_mode));
  SHOW(remove("folder"));
  SHOW(access("folder", F_OK));
  SHOW(read(open("/dev/urandom", O_RDONLY), text, 9));
  SHOW(isatty(1));
}

static void memory(void) {
  size_t size = 1000;
  unsigned char *block = calloc(size, 1);
  for (; size < 50000000; size *= 3) {
    block[size - 1] = size % 251;
    block = realloc(block, size * 3);
  }
  for (size = 1000; size < 50000000; size *= 3) printf("%d ", block[size - 1]);
  free(block);
  char *pages = mmap(NULL, 3 * 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  memset(pages, 7, 3 * 4096);
  SHOW(munmap(pages + 4096, 4096));
  SHOW(mprotect(pages, 3 * 4096, PROT_READ));
  mmap(pages + 4096, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
  printf("%d %d %d\n", pages[4095], pages[4096], pages[8192]);
}

static void arithmetic(void) {
  static const int modes[] = {FE_DOWNWARD, FE_UPWARD, FE_TOWARDZERO, FE_TONEAREST};
  volatile double three = 3;
  for (int i = 0; i < 4; i++) {
    fesetround(modes[i]);
    feclearexcept(FE_ALL_EXCEPT);
    printf("%a %a %a %La", exp(three), pow(three, -700), (double)sinf(three), 1.0L / three);
    printf(" %d\n", fetestexcept(FE_ALL_EXCEPT));
  }
}

int main(int count, char **arguments) {
  int a, b;
  struct timespec before, after;
  struct utsname names;
  for (int i = 1; i < count; i++) printf("[%s]\n", arguments[i]);
  if (scanf("%d %d", &a, &b) != 2) return 1;
  files();
  memory();
  arithmetic();
  clock_gettime(CLOCK_MONOTONIC, &before);
  usleep(2000);
  clock_gettime(CLOCK_MONOTONIC, &after);
  SHOW((after.tv_sec - before.tv_sec) * 1000000000 + after.tv_nsec - before.tv_nsec >= 2000000);
  SHOW(getrandom(&names, 20, 0));
  signal(SIGUSR1, SIG_IGN);
  SHOW(raise(SIGUSR1));
  uname(&names);
  printf("%s\ndone\n", names.machine);
  return a + b;
}
