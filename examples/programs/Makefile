# `make` builds every example. On Debian and Ubuntu the compiler is in gcc-riscv64-linux-gnu.
CC = riscv64-linux-gnu-gcc
CFLAGS = -O2 -g -Wall -Wextra -ffreestanding -fno-pie -fno-stack-protector "-fdebug-prefix-map=$(CURDIR)=."
LDFLAGS = -static -nostdlib -Wl,--build-id=none

PROGRAMS = $(patsubst %.c,%.elf,$(filter-out runtime.c,$(wildcard *.c)))

all: $(PROGRAMS)

%.elf: %.c runtime.c runtime.h Makefile
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $< runtime.c

.PHONY: all
