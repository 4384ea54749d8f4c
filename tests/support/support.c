#include "tests/support/support.h"

#include "base/util/hash.h"

static uint64_t setting(const char *name, uint64_t usual) {
    const char *text = getenv(name);
    return text != NULL ? strtoull(text, NULL, 10) : usual;
}

uint64_t random_below(uint64_t limit) {
    static uint64_t state;
    if (state == 0)
        state = hash_mix(setting("ULPSCOPE_SEED", 1) + 1);
    state += 0x9e3779b97f4a7c15U;
    return hash_mix(state) % limit;
}

int case_count(int usual) {
    return (int)(((uint64_t)usual * setting("ULPSCOPE_EFFORT", 100) + 99) / 100);
}

int slow_case_count(int usual) {
    const bool is_whole = setting("ULPSCOPE_LONG", 0) != 0 || getenv("ULPSCOPE_EFFORT") != NULL;
    return case_count(is_whole ? usual : usual / 4);
}

void spec_of(Spec *spec, const char *format, ...) {
    char text[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    Error error;
    CHECK(spec_from_text(spec, "test", text, &error), "%s\n%s", error.message, text);
}

void spec_of_file(Spec *spec, const char *path) {
    Error error;
    CHECK(spec_load(spec, path, NULL, &error), "%s", error.message);
}

void evaluate_spec(const Spec *spec, const Kernels *kernels, const Input *inputs, size_t count,
                   double *results) {
    Candidate candidate;
    Runner runner;
    Error error;
    CHECK(candidate_prepare(&candidate, spec, kernels, 1, &error) &&
              runner_start(&runner, &candidate, RUN_SIZE, &error),
          "%s", error.message);
    assert_true(runner_evaluate(&runner, inputs, count, 0, results));
    runner_stop(&runner);
    candidate_clear(&candidate);
}

void analyse(Result *result, const Spec *spec, const SweepOptions *options) {
    const SweepOptions usual = default_sweep_options();
    Error error;
    CHECK(analyse_spec(result, spec, options != NULL ? options : &usual, EXACT_ALWAYS, &error),
          "%s", error.message);
}

const Kernels *kernels_in_turn(int round) {
    return kernels_at((size_t)round % 3) != NULL ? kernels_at((size_t)round % 3) : kernels_at(0);
}

void append_piecewise(Text *text, const char *x, int depth) {
    static const char *const steps[] = {"floor", "ceil", "trunc", "round", "rint", "sign"};
    static const char *const relations[] = {"<", "<=", ">", ">=", "==", "!="};
    const int scale = 1 + (int)random_below(3);
    const int shift = (int)random_below(5) - 2;
    const uint64_t kind = depth == 0 ? random_below(5) : 5 + random_below(3);
    text_append(text, "(");
    if (kind == 0)
        text_printf(text, "%s*0.3*%d + %d", x, scale, shift);
    else if (kind < 3)
        text_printf(text, "%s(%d*%s + %d/2)", RANDOM_ITEM(steps), scale, x, shift);
    else if (kind == 3)
        text_printf(text, "table(clamp(%d*%s, 0, 3), 0.1, -2, 1/3, 5)*%s", scale, x, x);
    else if (kind == 4)
        text_printf(text, "copysign(ldexp(0.7, clamp(%d*%s, -3, 3)), %s - %d/4)", scale, x, x,
                    shift);
    else if (kind > 5)
        text_printf(text, "%s(%d*%s) %s %d/2 ? ", kind == 6 ? "abs" : "", scale, x,
                    RANDOM_ITEM(relations), shift);
    for (int i = 0; i < 2 && depth > 0; i++) {
        text_append(text, i == 0 ? "" : kind == 5 ? " + " : " : ");
        append_piecewise(text, x, depth - 1);
    }
    text_append(text, ")");
}
