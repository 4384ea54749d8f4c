#include "evaluation/compile/bare_metal.h"

#include "base/system/file.h"
#include "base/util/memory.h"

#include <string.h>

/* The options choose among the compiler's targets and libraries. The caller frees the answer. */
static char *ask_for_target(const Toolchain *toolchain, const char *option) {
    List arguments = {0};
    list_add_all(&arguments, &toolchain->options.target);
    list_add(&arguments, option);
    return toolchain_answer(toolchain, LANGUAGE_C, &arguments);
}

static bool is_bare_machine(const char *machine) {
    const bool is_known = (starts_with(machine, "arm") && !starts_with(machine, "arm64")) ||
                          starts_with(machine, "thumb") || starts_with(machine, "riscv");
    return is_known && strstr(machine, "linux") == NULL &&
           (strstr(machine, "-eabi") != NULL || ends_with(machine, "-elf"));
}

/* Debian's compilers come without a C library, and some then lack even <stdint.h>. */
static bool has_c_library(const Toolchain *toolchain) {
    List arguments = {0};
    list_add_all(&arguments, &toolchain->options.target);
    list_add_split(&arguments, "-include string.h -fsyntax-only -w -x c -");
    Outcome outcome;
    toolchain_run(toolchain, LANGUAGE_C, &arguments, NULL, &outcome, &(Error){0});
    const bool has = outcome.succeeded;
    outcome_clear(&outcome);
    return has;
}

/* A linker script lays the program out for a board's memory, which qemu-user does not have. */
static void drop_scripts(List *options) {
    List kept = {0};
    for (size_t i = 0; i < options->count; i++) {
        const char *option = options->items[i];
        if (strcmp(option, "-T") == 0)
            i++;
        else if (!starts_with(option, "-T") && !starts_with(option, "-Wl,-T") &&
                 !starts_with(option, "-Wl,--script"))
            list_add(&kept, option);
    }
    list_clear(options);
    *options = kept;
}

BareMetal bare_metal_detect(Toolchain *toolchain) {
    if (toolchain->spec->texts[KEY_COMPILER] == NULL)
        return (BareMetal){0};
    char *machine = ask_for_target(toolchain, "-dumpmachine");
    const bool is_bare = is_bare_machine(machine);
    free(machine);
    if (!is_bare)
        return (BareMetal){0};
    List *compiling = &toolchain->options.compiling;
    drop_scripts(compiling);
    drop_scripts(&toolchain->options.target);
    drop_scripts(&toolchain->options.linking);
    const BareMetal target = {true, has_c_library(toolchain)};
    /* -ffreestanding alone would also switch off the builtins, which changes the code. */
    if (!target.has_libc && !list_has(compiling, "-ffreestanding")) {
        const bool keeps_builtins = !list_has(compiling, "-fno-builtin");
        list_add_split(compiling, keeps_builtins ? "-ffreestanding -fbuiltin" : "-ffreestanding");
    }
    return target;
}

void bare_metal_add_linking(BareMetal target, const Toolchain *toolchain, List *arguments) {
    list_add_split(arguments, "-DULPSCOPE_BARE -ffreestanding -static -Wl,-e,ulpscope_start");
    list_add_split(arguments, target.has_libc ? "-nostartfiles -lm" : "-nostdlib");
    char *runtime = ask_for_target(toolchain, "-print-libgcc-file-name");
    if (file_exists(runtime))
        list_add(arguments, runtime);
    free(runtime);
}

/* Code and data share a segment in the default layout, of which newer linkers warn. */
void bare_metal_add_warnings(Text *warnings, const char *messages) {
    char *lines = copy_string(messages);
    for (char *rest = lines; rest != NULL;) {
        const char *line = strsep(&rest, "\n");
        if (line[0] != '\0' && strstr(line, "with RWX permissions") == NULL)
            text_printf(warnings, "%s\n", line);
    }
    free(lines);
}

/* The places and the numbers are those of the ELF header. */
const char *bare_metal_emulator(const Text *program) {
    enum { CLASS_AT = 4, CLASS_64 = 2, MACHINE_AT = 18, MACHINE_ARM = 40 };
    if (program->length <= MACHINE_AT || program->data[MACHINE_AT] == MACHINE_ARM)
        return "qemu-arm";
    return program->data[CLASS_AT] == CLASS_64 ? "qemu-riscv64" : "qemu-riscv32";
}
