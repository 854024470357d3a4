"""`python -m benchmarks.firmware` needs gcc-arm-none-eabi, and qemu-system-arm for the instructions."""

import shutil
import sys

from benchmarks.firmware import count_instructions, measure_size


def print_table(title: str, rows: dict[str, int], total: str = "") -> None:
    print(title)
    for name, figure in (rows | ({total: sum(rows.values())} if total else {})).items():
        print(f"  {name:44} {figure:9,}")
    print()


def main() -> None:
    if not shutil.which("arm-none-eabi-gcc"):
        sys.exit("this needs arm-none-eabi-gcc: apt-get install gcc-arm-none-eabi")
    size = measure_size()
    print("The oled client on a Cortex-M0, arm-none-eabi-gcc -Os\n")
    print_table("Flash, bytes", size.flash, "the client")
    print_table("RAM beside VM memory and the display's buffer, bytes", size.ram, "the client")
    print(f"The deepest stack: {' > '.join(size.deepest_calls)}\n")
    whole = {"flash": size.firmware_flash, "RAM, with the port's stack and an interrupt": size.firmware_ram}
    print_table("The whole firmware of ports/cortex-m, bytes", whole)
    if shutil.which("qemu-system-arm"):
        print_table(
            "Instructions until the sign-up form is redrawn in the port's buffer", count_instructions()
        )
    else:
        print("Counting instructions needs qemu-system-arm.")


main()
