# `make` builds the firmware. `make run` starts it in QEMU, whose UART then waits for:
#     tinypane serve app.py --serial socket://127.0.0.1:7000
BUILD ?= ../../build/cortex-m
TINYPANE ?= tinypane
PORT ?= 7000
FLAGS = -mcpu=cortex-m0 -mthumb -std=c99 -Os -ffreestanding -Wall -Wextra -Werror \
	-ffunction-sections -fdata-sections -nostdlib -Wl,--gc-sections
SOURCES = startup.c lm3s6965evb.c records.c main.c $(BUILD)/tinypane.c

$(BUILD)/firmware.elf: $(SOURCES) board.h records.h board.ld
	arm-none-eabi-gcc $(FLAGS) -I$(BUILD) -T board.ld $(SOURCES) -lgcc -o $@

$(BUILD)/tinypane.c:
	$(TINYPANE) firmware $(BUILD) --device oled

run: $(BUILD)/firmware.elf
	qemu-system-arm -M lm3s6965evb -nic none -kernel $< \
		-serial tcp:127.0.0.1:$(PORT),server=on,wait=off,nodelay=on

# The client is written every time, since make cannot see that tinypane has changed.
.PHONY: run $(BUILD)/tinypane.c
