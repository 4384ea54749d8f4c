/* The emitted array forms of the catalogue's whole kernels, beside libmvec and SLEEF. */
#include "tests/bench/bench.h"

#include "base/system/clock.h"
#include "base/system/file.h"
#include "base/system/scratch.h"
#include "base/util/memory.h"
#include "base/util/random.h"
#include "definition/variants.h"
#include "tools/emit/emit.h"

#include <dlfcn.h>
#include <stdio.h>

/* The inputs and the results fit the L1 cache together. */
enum { INPUTS = 2048, REPEATS = 200, RUNS = 101, RIVALS = 3 };

typedef struct {
    const char *file;
    const char *function;
    const char *sleef_accuracy; /* the loosest that is no special case */
    Bounds inputs;
} Kernel;

typedef void AnyFunction(void);
typedef void ArrayFunction(float *out, const float *in, size_t count);

static AnyFunction *function_in(const char *library, const char *symbol) {
    void *handle = dlopen(library, RTLD_NOW);
    void *address = handle != NULL ? dlsym(handle, symbol) : NULL;
    AnyFunction *function;
    memcpy(&function, &address, sizeof function);
    return function;
}

/* It is built with the flags that its comment names. */
static AnyFunction *build_array_form(const Kernel *kernel, int lanes, const char *folder) {
    Spec spec;
    Error error;
    Text code = {0};
    if (!spec_load(&spec, kernel->file, NULL, &error))
        give_up(error.message);
    emit_formula(&code, &spec, LANGUAGE_C, "f", "");
    text_append(&code,
                "void run(float *out, const float *in, size_t n) { f_array(out, in, n); }\n");
    char *path = format_string("%s/%s%d.c", folder, kernel->function, lanes);
    if (!file_write(path, &code, &error))
        give_up(error.message);
    char *library = format_string("%s.so", path);
    char *arguments = format_string("-O2 -fno-trapping-math %s -shared -fPIC %s -o %s",
                                    lanes == 8 ? "-march=haswell"
                                               : "-march=skylake-avx512 -mprefer-vector-width=512",
                                    path, library);
    time_program(getenv("CC") != NULL ? getenv("CC") : "cc", arguments);
    AnyFunction *function = function_in(library, "run");
    free(arguments);
    free(library);
    free(path);
    text_clear(&code);
    spec_clear(&spec);
    return function;
}

/* The rivals take turns, and each keeps its best run. Ours is the first. */
static void race(const Loops *loops, AnyFunction *const *rivals, Bounds inputs,
                 double *nanoseconds) {
    static _Alignas(64) float in[INPUTS + 16];
    static _Alignas(64) float out[INPUTS];
    Random random = random_from(INPUTS);
    for (size_t i = 0; i < INPUTS; i++)
        in[i] = (float)(inputs.low + (inputs.high - inputs.low) * random_share(&random));
    for (int run = 0; run < RUNS * RIVALS; run++) {
        const int which = run % RIVALS;
        const double start = clock_seconds();
        for (int repeat = 0; repeat < REPEATS && rivals[which] != NULL; repeat++) {
            if (which == 0)
                ((ArrayFunction *)rivals[0])(out, in, INPUTS);
            else
                loops->call_on_array(rivals[which], out, in, INPUTS);
        }
        const double time = (clock_seconds() - start) * 1e9 / (double)(INPUTS * REPEATS);
        nanoseconds[which] = run < RIVALS ? time : lesser(nanoseconds[which], time);
    }
}

static void bench_kernel(const Kernel *kernel, const Loops *loops, const char *folder) {
    const int lanes = loops->lanes;
    const Numeral symbols[] = {
        format_numeral("_ZGV%cN%dv_%s", lanes == 8 ? 'd' : 'e', lanes, kernel->function),
        format_numeral("Sleef_%s%d_%s%s", kernel->function, lanes, kernel->sleef_accuracy,
                       lanes == 8 ? "avx2" : "avx512f")};
    AnyFunction *const rivals[RIVALS] = {build_array_form(kernel, lanes, folder),
                                         function_in("libmvec.so.1", symbols[0].text),
                                         function_in("libsleef.so.3", symbols[1].text)};
    double nanoseconds[RIVALS];
    race(loops, rivals, kernel->inputs, nanoseconds);
    printf("%s at %d lanes, on [%g, %g]: %.3f ns a value\n", kernel->file, lanes,
           kernel->inputs.low, kernel->inputs.high, nanoseconds[0]);
    for (int i = 1; i < RIVALS; i++)
        if (rivals[i] != NULL)
            print_ratio(format_numeral("speed over %s", symbols[i - 1].text).text,
                        nanoseconds[i] / nanoseconds[0], AT_LEAST, 1);
        else
            printf("  (%s is not here)\n", symbols[i - 1].text);
}

void bench_kernels(void) {
    static const Kernel kernels[] = {{"approx/exp-reduced.approx", "expf", "u10", {-87, 87}},
                                     {"approx/log-reduced.approx", "logf", "u35", {1e-3, 1e3}},
                                     {"approx/sin-reduced.approx", "sinf", "u35", {-100, 100}}};
    Error error;
    char *folder = scratch_create(&error);
    if (folder == NULL)
        give_up(error.message);
    puts("\nEmitted kernels");
    for (size_t path = 0; kernels_at(path) != NULL; path++)
        for (size_t i = 0; i < COUNT_OF(kernels) && loops_for(kernels_at(path))->lanes >= 8; i++)
            bench_kernel(&kernels[i], loops_for(kernels_at(path)), folder);
    scratch_remove(folder);
}
