/* The LM3S6965 has 256 KB and 64 KB. Asking for less shows that a part with less would do. */
MEMORY {
    flash (rx) : ORIGIN = 0x00000000, LENGTH = 32K
    ram (rw) : ORIGIN = 0x20000000, LENGTH = 16K
}
ENTRY(reset)

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) . = ALIGN(4); } > flash
    .data : { data_start = .; *(.data*) . = ALIGN(4); data_end = .; } > ram AT > flash
    .bss : { *(.bss*) *(COMMON) . = ALIGN(4); bss_end = .; } > ram
    /DISCARD/ : { *(.ARM.exidx*) }
    data_source = LOADADDR(.data);
    stack_top = ORIGIN(ram) + LENGTH(ram);
    board_flash = stack_top; /* see board_erase */
}
