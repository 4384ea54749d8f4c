/* This build's commands beside those of the last release, which ULPSCOPE_RELEASE names. */
#include "tests/bench/bench.h"

#include "base/system/process.h"
#include "base/system/scratch.h"
#include "base/util/memory.h"

#include <glob.h>

enum { REPEATS = 3 };

/* Slower by more than this is not noise. */
#define NOISE 1.1

/* The two take turns, so that a slow spell of the machine falls on both. Frees the arguments. */
static void compare(const char *name, char *arguments, int repeats, double target) {
    const char *const programs[2] = {getenv("ULPSCOPE_RELEASE"), getenv("ULPSCOPE")};
    double best[2] = {INFINITY, INFINITY};
    for (int i = 0; i < 2 * repeats; i++)
        best[i % 2] = lesser(best[i % 2], time_program(programs[i % 2], arguments));
    char *label = format_string("%-30s %7.2f s %7.2f s", name, best[0], best[1]);
    print_ratio(label, best[1] / best[0], AT_MOST, target);
    free(label);
    free(arguments);
}

/* A file may use a key that is newer than the release, which then prints nothing. */
static bool can_release_read(const char *path) {
    List command = {0};
    list_add(&command, getenv("ULPSCOPE_RELEASE"));
    list_add_split(&command, "verify --quick");
    list_add(&command, path);
    Outcome outcome;
    Error error;
    if (!process_run(&(Launch){.command = &command}, NULL, &outcome, &error))
        give_up(error.message);
    const bool can_read = outcome.output.length > 0;
    outcome_clear(&outcome);
    list_clear(&command);
    return can_read;
}

static void compare_others(void) {
    static const char *const commands[][2] = {
        {"glibc's expf", "--library libm.so.6 --symbol expf --reference exp(x) --interval all"},
        {"glibc's exp, searched", "--library libm.so.6 --symbol exp --type float64 --reference "
                                  "exp(x) --interval all --effort 0.2"},
        {"glibc's powf, searched", "--library libm.so.6 --symbol powf --reference x^y --interval "
                                   "all --interval-y all --effort 0.2"},
        {"many zeros: floor", "--formula floor(x) --reference floor(x) --interval all"},
        {"many zeros: half turns", "--formula 0*x --reference sinpi(x) --interval [2^23,2^100]"},
        {"doubles, swept",
         "--formula x*(1-x*x/6) --type float64 --reference sin(x) --interval [1,1+2^-25]"},
        {"pairs, swept", "--formula y/x --type float16 --reference atan2(y,x) --interval [1,1000] "
                         "--interval-y [1e-3,1]"}};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        compare(commands[i][0], format_string("verify %s", commands[i][1]), REPEATS, NOISE);
}

static void compare_quick(void) {
    static const char full[] =
        "verify --formula x*(1-x*x/6) --reference sinh(x)/cosh(x) --interval all";
    char *quick = format_string("%s --quick", full);
    double best[2] = {INFINITY, INFINITY};
    for (int i = 0; i < 2 * REPEATS; i++)
        best[i % 2] =
            lesser(best[i % 2], time_program(getenv("ULPSCOPE"), i % 2 == 0 ? full : quick));
    puts("\nThe reference sinh(x)/cosh(x) on all floats, in this build");
    print_ratio("time with --quick over that of the sweep", best[1] / best[0], AT_MOST, 0.2);
    free(quick);
}

void bench_release(void) {
    if (getenv("ULPSCOPE_RELEASE") == NULL || getenv("ULPSCOPE") == NULL) {
        puts("\nThe release is left out: `make bench` builds it from git's history.");
        return;
    }
    glob_t files;
    Error error;
    char *folder = scratch_create(&error);
    if (folder == NULL || glob("approx/*.approx", 0, NULL, &files) != 0)
        give_up(folder == NULL ? error.message : "no approx/*.approx here");
    puts("\nOn all cores: the release, this build, and this build's time over the release's");
    Text all = {0};
    for (size_t i = 0; i < files.gl_pathc; i++) {
        if (!can_release_read(files.gl_pathv[i])) {
            printf("  %s is left out: the release cannot read it\n",
                   files.gl_pathv[i] + strlen("approx/"));
            continue;
        }
        compare(files.gl_pathv[i] + strlen("approx/"),
                format_string("verify %s", files.gl_pathv[i]), REPEATS, NOISE);
        text_printf(&all, " %s", files.gl_pathv[i]);
    }
    compare_others();
    compare(
        "make report, with no cache",
        format_string("report%s --out '%s' --plots '%s/plots' --paper", all.data, folder, folder),
        2, 1 / 1.4);
    compare_quick();
    text_clear(&all);
    globfree(&files);
    scratch_remove(folder);
}
