# `make`, then: printf 'Ada\t\t\n' | ../../build/posix/pane 127.0.0.1 60507 1 screen.ppm
BUILD ?= ../../build/posix
TINYPANE ?= tinypane
DEVICE ?= pda
CFLAGS ?= -O2

$(BUILD)/pane: main.c $(BUILD)/tinypane.c
	$(CC) -std=c99 -Wall -Wextra -Werror $(CFLAGS) -I$(BUILD) $^ -o $@

$(BUILD)/tinypane.c:
	$(TINYPANE) firmware $(BUILD) --device $(DEVICE)

# Written every time, since make cannot see that the device or tinypane has changed.
.PHONY: $(BUILD)/tinypane.c
