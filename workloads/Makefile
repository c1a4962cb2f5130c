# `make` builds every workload into build/. On Debian and Ubuntu the compiler is in gcc-riscv64-linux-gnu.
CC = riscv64-linux-gnu-gcc
# The prefix map names the sources from build/, so that the binaries are the same in any checkout.
CFLAGS = -O2 -g -static "-fdebug-prefix-map=$(CURDIR)=.."

all: $(patsubst %.c,build/%.elf,$(wildcard *.c))

build/%.elf: %.c $(wildcard *.h) Makefile
	@mkdir -p build
	$(CC) $(CFLAGS) -o $@ $< -lm

.DELETE_ON_ERROR:
.PHONY: all
