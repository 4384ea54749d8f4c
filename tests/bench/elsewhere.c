/* What it costs to get results through a pipe, from NumPy, and from a file. */
#include "tests/bench/bench.h"

#include "base/system/file.h"
#include "base/system/process.h"
#include "base/system/scratch.h"
#include "base/util/memory.h"
#include "base/util/random.h"

#include <sys/resource.h>

#define EXP "--reference exp(x) --interval all"

enum { REPEATS = 3 };

static const char server[] =
    "#include <math.h>\n#include <stdint.h>\n#include <stdio.h>\n#include <stdlib.h>\n"
    "int main(void) {\n"
    "    float *values = NULL;\n"
    "    for (uint32_t n; fread(&n, 4, 1, stdin) == 1; fflush(stdout)) {\n"
    "        values = realloc(values, n * sizeof *values);\n"
    "        n = fread(values, sizeof *values, n, stdin);\n"
    "        for (uint32_t i = 0; i < n; i++)\n"
    "            values[i] = expf(values[i]);\n"
    "        fwrite(values, sizeof *values, n, stdout);\n"
    "    }\n"
    "}\n";

/* Only the calls are timed, on arrays that are in the cache. */
static const char numpy_alone[] = "import numpy, time\n"
                                  "numpy.seterr(all='ignore')\n"
                                  "bits = numpy.arange(2**16, dtype='u4')\n"
                                  "seconds = 0\n"
                                  "for _ in range(2**16):\n"
                                  "    x = bits.view('f4')\n"
                                  "    start = time.perf_counter()\n"
                                  "    numpy.exp(x)\n"
                                  "    seconds += time.perf_counter() - start\n"
                                  "    bits += 2**16\n"
                                  "print(seconds)\n";

/* Returns the number that it prints, or else 0; and NaN if it fails. */
static double run_on(const char *line, const char *input) {
    List command = {0};
    list_add_split(&command, line);
    Text text = {0};
    text_append(&text, input);
    Outcome outcome;
    const bool has_run =
        process_run(&(Launch){.command = &command}, &text, &outcome, &(Error){0}) &&
        outcome.succeeded;
    const double number = has_run ? strtod(text_string(&outcome.output), NULL) : NAN;
    outcome_clear(&outcome);
    text_clear(&text);
    list_clear(&command);
    return number;
}

/* Takes over the arguments. */
static double time_verify(const char *program, char *arguments) {
    char *line = format_string("verify %s", arguments);
    const double seconds = time_program(program, line);
    free(line);
    free(arguments);
    return seconds;
}

static void bench_command(const char *program, const char *folder) {
    char *build = format_string("cc -O2 -x c - -o '%s/server' -lm", folder);
    if (isnan(run_on(build, server)))
        give_up("the server does not compile");
    free(build);
    double piped = INFINITY;
    double loaded = INFINITY;
    for (int i = 0; i < REPEATS; i++) {
        piped = lesser(piped,
                       time_verify(program, format_string(EXP " --command '%s/server'", folder)));
        loaded = lesser(
            loaded, time_verify(program, copy_string(EXP " --library libm.so.6 --symbol expf")));
    }
    printf("\nThe system's expf on all 2^32 inputs and all cores, over %.1f s as a library\n",
           loaded);
    print_ratio("as a command in C", piped / loaded, AT_MOST, 1.5);
}

static void bench_numpy(const char *program, const char *folder) {
    const char *python = isnan(run_on("python3", "import numpy")) ? "/usr/bin/python3" : "python3";
    char *path = path_join(folder, "f.py");
    Text source = {0};
    text_append(&source, "from numpy import exp\n");
    file_write(path, &source, &(Error){0});
    double best[] = {INFINITY, INFINITY, INFINITY};
    for (int i = 0; i < REPEATS && !isnan(best[0]); i++) {
        const double alone = run_on(python, numpy_alone);
        best[0] = isnan(alone) ? alone : lesser(best[0], alone);
        for (int k = 1; k <= 2 && !isnan(alone); k++)
            best[k] =
                lesser(best[k],
                       time_verify(program,
                                   format_string(EXP " --source '%s' --symbol exp --compiler %s %s",
                                                 path, python, k == 2 ? "--threads 1" : "")));
    }
    if (isnan(best[0])) {
        puts("\nThere is no NumPy to time");
    } else {
        printf("\nnumpy.exp on all 2^32 inputs, over its own %.1f s on one core\n", best[0]);
        print_ratio("verify on all cores", best[1] / best[0], AT_MOST, 3);
        print_ratio("verify on one core", best[2] / best[0], AT_MOST, 3);
    }
    text_clear(&source);
    free(path);
}

static void write_rows(const char *path, bool has_pairs) {
    enum { ROWS = 10000000 };
    FILE *file = fopen(path, "w");
    Random random = random_from(0);
    for (int i = 0; i < ROWS && file != NULL; i++) {
        const double x = 100 * random_share(&random);
        const double y = 10 * random_share(&random);
        if (has_pairs)
            fprintf(file, "%.17g,%.17g,%.17g\n", x, y, pow(x, y));
        else
            fprintf(file, "%.9g,%.9g\n", (float)x, sinf((float)x));
    }
    if (file == NULL || fclose(file) != 0)
        give_up("the rows cannot be written");
}

/* No other child takes as much memory. */
static void bench_results(const char *program, const char *folder) {
    char *path = path_join(folder, "rows.csv");
    puts("\nTen million rows of text, in no order");
    for (int has_pairs = 0; has_pairs <= 1; has_pairs++) {
        write_rows(path, has_pairs);
        print_ratio(
            has_pairs ? "pow in float64, seconds" : "sin in float32, seconds",
            time_verify(program, format_string("--results '%s' --interval all %s", path,
                                               has_pairs ? "--reference pow(x,y) --type float64"
                                                         : "--reference sin(x)")),
            AT_MOST, 20);
    }
    struct rusage usage;
    getrusage(RUSAGE_CHILDREN, &usage);
    print_ratio("peak, MB", (double)usage.ru_maxrss / 1024, AT_MOST, 500);
    free(path);
}

void bench_elsewhere(void) {
    const char *program = getenv("ULPSCOPE");
    Error error;
    char *folder = scratch_create(&error);
    if (folder == NULL)
        give_up(error.message);
    if (program != NULL) {
        bench_command(program, folder);
        bench_numpy(program, folder);
        bench_results(program, folder);
    }
    scratch_remove(folder);
}
