/* Compilers for microcontrollers. Their programs have no system below them, and run under
 * qemu-user with harness/bare.h in place of one. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_BARE_METAL_H
#define ULPSCOPE_EVALUATION_COMPILE_BARE_METAL_H

#include "evaluation/compile/toolchain.h"

/* `BareMetal target = {0}` is a compiler for a system. */
typedef struct {
    bool is_bare;
    bool has_libc;
} BareMetal;

/* Asks the compiler. Without a C library it adds the options under which <stdint.h> still works. */
BareMetal bare_metal_detect(Toolchain *toolchain);

/* Adds the options that link the harness, after the objects. */
void bare_metal_add_linking(BareMetal target, const Toolchain *toolchain, List *arguments);

/* Adds those of the linker's messages that are about the user's code. */
void bare_metal_add_warnings(Text *warnings, const char *messages);

/* Returns the name of the qemu that runs such a program. */
const char *bare_metal_emulator(const Text *program);

#endif
