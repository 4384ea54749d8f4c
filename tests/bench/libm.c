/* Sweeps of compiled code over all 2^32 inputs. */
#include "tests/bench/bench.h"

#include "base/system/clock.h"
#include "base/system/process.h"
#include "base/util/memory.h"

#include <dlfcn.h>

static double time_bare_calls(const char *symbol) {
    void *address = dlsym(dlopen("libm.so.6", RTLD_NOW), symbol);
    float (*function)(float);
    memcpy(&function, &address, sizeof function);
    static volatile float results[RUN_SIZE];
    const double start = clock_seconds();
    for (uint64_t bits = 0; bits < FLOAT_COUNT; bits++)
        results[bits % RUN_SIZE] = function(float_from_bits((uint32_t)bits));
    (void)results[0];
    return (clock_seconds() - start) * 1e9 / FLOAT_COUNT;
}

/* ARM_ULP names the `ulp` program of Arm's optimized-routines. */
static void bench_peer(double ours) {
    const char *program = getenv("ARM_ULP");
    if (program == NULL || program[0] == '\0') {
        puts("  (ARM_ULP=path times the ulp program of Arm's optimized-routines beside this)");
        return;
    }
    List command = {0};
    list_add(&command, program);
    list_add_split(&command, "-q -f -e 100 sinf 0x00000000 0xffffffff 4294967295");
    Outcome outcome;
    Error error;
    const double start = clock_seconds();
    if (!process_run(&(Launch){.command = &command}, NULL, &outcome, &error))
        give_up(error.message);
    const double theirs = (clock_seconds() - start) * 1e9 / FLOAT_COUNT;
    printf("  Arm's ulp takes %.2f ns an input: %s%s", theirs, text_string(&outcome.output),
           text_string(&outcome.messages));
    print_ratio("speed over Arm's ulp", theirs / ours, AT_LEAST, 5);
    outcome_clear(&outcome);
    list_clear(&command);
}

void bench_libm(void) {
    static const char *const functions[][2] = {{"sinf", "sin"}, {"expf", "exp"}, {"logf", "log"}};
    puts("\nThe system's libm on all 2^32 inputs, one core");
    for (size_t i = 0; i < COUNT_OF(functions); i++) {
        char *text =
            format_string("library = libm.so.6\nsymbol = %s\nreference = %s(x)\ninterval = all",
                          functions[i][0], functions[i][1]);
        const double bare = time_bare_calls(functions[i][0]);
        const Timing ours = time_sweep(text, kernels_at(0), 1, 1);
        printf("%s: %.2f ns an input; only calling it takes %.2f\n", functions[i][0],
               ours.nanoseconds, bare);
        print_ratio("time over only calling", ours.nanoseconds / bare, AT_MOST,
                    greater(1.5, (bare + 1) / bare));
        if (i == 0)
            bench_peer(ours.nanoseconds);
        free(text);
    }
}
