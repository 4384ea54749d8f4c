/* Formulas on integers against GMP, on random formulas and on each vector path. */
#include "tests/support/support.h"

#include "evaluation/formula/program.h"

enum { STEPS = 9, INPUTS = TILE_SIZE };

static const char *const forms[] = {"A + B",
                                    "A - B",
                                    "A*B",
                                    "A << B",
                                    "A >> B",
                                    "A & B",
                                    "A | B",
                                    "~A",
                                    "-A",
                                    "abs(A)",
                                    "min(A, B)",
                                    "max(A, B)",
                                    "A < B",
                                    "A >= B",
                                    "A != B",
                                    "A ? B : C",
                                    "table(A, 7, -2, 5)"};

typedef struct {
    mpz_t value;
    bool has_failed;
} Whole;

static void apply_plainly(size_t kind, mpz_t result, const mpz_t a, const mpz_t b) {
    static void (*const binary[])(mpz_ptr, mpz_srcptr,
                                  mpz_srcptr) = {mpz_add, mpz_sub, mpz_mul, [5] = mpz_and, mpz_ior};
    static void (*const unary[])(mpz_ptr, mpz_srcptr) = {mpz_com, mpz_neg, mpz_abs};
    const int order = mpz_cmp(a, b);
    if (kind == 3 || kind == 4)
        (kind == 3 ? mpz_mul_2exp : mpz_fdiv_q_2exp)(result, a, mpz_get_ui(b) % 64);
    else if (kind < 7)
        binary[kind](result, a, b);
    else if (kind < 10)
        unary[kind - 7](result, a);
    else if (kind < 12)
        mpz_set(result, (order < 0) == (kind == 10) ? a : b);
    else if (kind < 15)
        mpz_set_si(result, kind == 12 ? order < 0 : kind == 13 ? order >= 0 : order != 0);
    else
        mpz_set_si(result, (const long[]){7, -2, 5}[mpz_get_ui(a) % 3]);
}

static bool is_within(const mpz_t value, double low, double end) {
    return mpz_cmp_d(value, low) >= 0 && mpz_cmp_d(value, end) < 0;
}

static void apply(size_t kind, int bits, Whole *result, const Whole *const *operands) {
    const Whole *a = operands[0];
    const Whole *b = operands[kind == 15 && mpz_sgn(a->value) == 0 ? 2 : 1];
    if (kind == 15)
        mpz_set(result->value, b->value);
    else
        apply_plainly(kind, result->value, a->value, b->value);
    result->has_failed = a->has_failed || b->has_failed ||
                         !is_within(result->value, -ldexp(1, bits - 1), ldexp(1, bits - 1)) ||
                         ((kind == 3 || kind == 4) && !is_within(b->value, 0, bits)) ||
                         (kind == 16 && !is_within(a->value, 0, 3));
    if (result->has_failed)
        mpz_set_ui(result->value, 0);
}

/* Most lie near a power of two, where overflows begin. */
static long random_whole(int bits) {
    const long power = (long)((UINT64_C(1) << random_below((uint64_t)bits)) - 1);
    const long size = random_below(4) == 0 ? (long)random_below((uint64_t)power + 1) : power;
    return random_below(2) == 0 ? size : -size - (long)random_below(2);
}

static void add_step(Text *text, int step, int bits, Whole (*values)[INPUTS], Whole *constant) {
    const size_t kind = random_below(COUNT_OF(forms));
    const bool is_shift = kind == 3 || kind == 4;
    const bool has_constant =
        strchr(forms[kind], 'B') != NULL && kind != 15 && random_below(is_shift ? 8 : 2) != 0;
    int sources[3] = {step - 1, (int)random_below((uint64_t)step),
                      (int)random_below((uint64_t)step)};
    if (kind == 15) {
        sources[1] = step - 1;
        sources[0] = (int)random_below((uint64_t)step);
        sources[2] = sources[2] == step - 1 ? -1 : sources[2];
    } else {
        sources[1] = has_constant ? -1 : strchr(forms[kind], 'B') != NULL ? sources[1] : sources[0];
    }
    mpz_set_si(constant->value, is_shift ? (long)random_below((uint64_t)bits) : random_whole(bits));
    text_printf(text, "v%d = ", step);
    for (const char *next = forms[kind]; *next != '\0'; next++)
        if (*next < 'A' || *next > 'C')
            text_append_char(text, *next);
        else if (sources[*next - 'A'] < 0)
            text_printf(text, "(%ld)", mpz_get_si(constant->value));
        else
            text_printf(text, "v%d", sources[*next - 'A']);
    text_append(text, "\n");
    for (int k = 0; k < INPUTS; k++) {
        const Whole *operands[3];
        for (int i = 0; i < 3; i++)
            operands[i] = sources[i] < 0 ? constant : &values[sources[i]][k];
        apply(kind, bits, &values[step][k], operands);
    }
}

/* Each run ends at a fault, and the next starts after it. Returns how many inputs had a result. */
static int check_formula(const Spec *spec, const Kernels *kernels, const Word *inputs,
                         const Whole *expected, const Text *text) {
    const NumberType *type = &spec->numerics.result;
    Program program;
    program_compile(&program, spec);
    void *slots = program_new_slots(&program);
    int results_seen = 0;
    for (size_t first = 0; first < INPUTS;) {
        Word results[INPUTS];
        const size_t good = program_run(
            &program, kernels, slots, (Inputs){.lists = {inputs + first}}, INPUTS - first, results);
        for (size_t k = 0; k <= good && first + k < INPUTS; k++) {
            const Whole *own = &expected[first + k];
            const bool fails =
                own->has_failed || !is_within(own->value, type->least, type->greatest + 1);
            CHECK(fails == (k == good) &&
                      (fails || word_value(type, results[k]) == mpz_get_d(own->value)),
                  "%s is wrong at %#x for\n%s", kernels->name, inputs[first + k].bits,
                  text_string(text));
        }
        results_seen += (int)good;
        first += good + 1;
    }
    free(slots);
    program_clear(&program);
    return results_seen;
}

TEST(random_formulas_give_the_results_and_the_overflows_of_gmp) {
    static const char *const types[] = {"int8", "uint8", "int16", "uint16", "int32", "uint32"};
    static Whole values[STEPS][INPUTS];
    Whole constant = {0};
    mpz_init(constant.value);
    for (int i = 0; i < STEPS * INPUTS; i++)
        mpz_init(values[i / INPUTS][i % INPUTS].value);
    int results_seen = 0;
    for (int round = 0; round < case_count(1500); round++) {
        const int bits = round % 2 == 0 ? 32 : 64;
        const int steps = 2 + (int)random_below(STEPS - 1);
        NumberType type;
        type_named(RANDOM_ITEM(types), &type);
        Word inputs[2 * INPUTS] = {{0}};
        for (int k = 0; k < INPUTS; k++) {
            inputs[k].bits = (uint32_t)random_whole(type.bits + (type.least == 0));
            mpz_set_d(values[0][k].value, type_value(&type, inputs[k].bits));
            values[0][k].has_failed = mpz_cmp_d(values[0][k].value, ldexp(1, bits - 1)) >= 0;
        }
        Text text = {0};
        text_printf(&text,
                    "input_type = %s\nresult_type = %s\narithmetic = int%d\nreference = "
                    "x\ninterval = all\nformula = v%d\n[let]\nv0 = x\n",
                    type.name, random_below(2) == 0 ? "int32" : RANDOM_ITEM(types), bits,
                    steps - 1);
        for (int step = 1; step < steps; step++)
            add_step(&text, step, bits, values, &constant);
        Spec spec;
        spec_of(&spec, "%s", text_string(&text));
        results_seen +=
            check_formula(&spec, kernels_in_turn(round / 2), inputs, values[steps - 1], &text);
        spec_clear(&spec);
        text_clear(&text);
    }
    const int per_case = (int)(results_seen / case_count(1500));
    assert_true(per_case >= INPUTS / 4 && per_case <= 3 * INPUTS / 4);
    for (int i = 0; i < STEPS * INPUTS; i++)
        mpz_clear(values[i / INPUTS][i % INPUTS].value);
    mpz_clear(constant.value);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_formulas_give_the_results_and_the_overflows_of_gmp)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
