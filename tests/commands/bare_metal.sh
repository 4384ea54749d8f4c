# shellcheck shell=bash source=tests/support/commands.sh
# Code for microcontrollers, built without a C library and run under qemu-user.
. "$(dirname "$0")/../support/commands.sh"

M0='arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb'
RV32='riscv64-unknown-elf-gcc -march=rv32imac -mabi=ilp32'

needs_tools() {
    needs arm-none-eabi-gcc riscv64-unknown-elf-gcc qemu-arm qemu-riscv32 qemu-riscv64
}

same_sine_as_here() {
    local compiler checksum
    checksum=$(jq .q15.checksum "$ROOT/reports/baseline/cheap-sin-q15.json")
    for compiler in "$@"; do
        exits 0 ulpscope verify "$ROOT/approx/cheap-sin-q15.approx" --compiler "$compiler" --json
        holds ".q15.checksum == $checksum and .q15.exhaustive"
        [[ ! -s err ]] || fail "$compiler: $(cat err)"
    done
}

test_the_q15_sine_has_the_same_results_on_cortex_m0_and_rv32() {
    needs_tools
    same_sine_as_here "$M0" "$RV32"
}

long_test_and_on_other_cores_and_with_other_flags() {
    needs_tools
    same_sine_as_here "$M0 -O0" arm-none-eabi-gcc 'arm-none-eabi-gcc -mcpu=cortex-m4 -mfloat-abi=hard -flto' \
        'riscv64-unknown-elf-gcc -march=rv32e -mabi=ilp32e' riscv64-unknown-elf-gcc
}

write_firmware() {
    cat >firmware.c <<'END'
#include <stdint.h>
typedef struct { int32_t values[64]; } Table;
static Table table;
__attribute__((constructor)) static void fill(void) { table.values[63] = 2; }
static __attribute__((noipa)) int32_t last(Table copy) { return copy.values[63]; }
int32_t twice(int32_t x) { return x * last(table); }
int plain(int x) { return 2 * x; }
long long wide(long long x) { return 2 * x; }
float square(float x) { return x == 1.0005f ? *(volatile float *)0 : x * x; }
int main(void) { for (;;); }
END
}

slow_test_an_int_and_a_long_of_32_bits_both_hold_an_int32() {
    needs_tools
    write_firmware
    local compiler symbol
    local doubling=(ulpscope verify --source firmware.c --type int32 --interval '[-999, 999]' --reference '2*x'
        --require 'abs = 0' --cflags '-T board.ld -nostdlib')
    for compiler in "$M0" "$RV32"; do
        for symbol in twice plain; do
            exits 0 "${doubling[@]}" --compiler "$compiler" --symbol $symbol
        done
        exits 2 "${doubling[@]}" --compiler "$compiler" --symbol wide
        has err 'a 64-bit integer'
        exits 2 "${doubling[@]}" --compiler "$compiler" --symbol square
        has err 'it is a function from float to float'
    done
}

test_a_crash_has_its_input_and_soft_floats_are_judged() {
    needs_tools
    write_firmware
    exits 1 ulpscope verify --source firmware.c --symbol square --interval '[1, 1.001]' --reference 'x*x' \
        --compiler "$RV32" --json
    holds '.code.fault.x == "0x1.0020c4p+0" and .partial.correctly_rounded == 8388'
}

test_it_names_a_missing_qemu_and_gives_no_time() {
    needs_tools
    exits 2 ulpscope time "$ROOT/approx/cheap-sin-q15.approx" --compiler "$M0"
    has err 'a time under an emulator'
    printf '#!/bin/sh\nPATH=%s exec %s "$@"\n' "'$PATH'" "$M0" >compiler
    chmod +x compiler
    exits 2 env PATH=/nowhere "$ULPSCOPE" verify "$ROOT/approx/cheap-sin-q15.approx" --compiler ./compiler
    has err 'cannot run qemu-arm'
    has err 'install qemu-user'
}

run_tests
