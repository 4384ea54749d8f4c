/* The lines, shares and balls of a varying limit, and ties with a constant one, against MPFR. */
#include "tests/support/truth.h"

#include "measure/grade/tie.h"
#include "measure/grade/tolerance.h"
#include "tests/support/references.h"

enum { PRECISION = 2048 }; /* beyond any made-up tail */

static const char *const limits[] = {"3 + 2*abs(x)",
                                     "1e-6 + 1e-5*abs(ref)",
                                     "1e-5*ref",
                                     "abs(ref)/3",
                                     "max(1e-7, abs(ref)*abs(x))",
                                     "max(abs(ref)/7, abs(ref)/5)",
                                     "abs(ref)/7 + abs(ref)/5",
                                     "min(abs(x), 1/3)",
                                     "1/(x - 1)",
                                     "(x - 1)^3",
                                     "(x - 1)*(ref - 0.5)",
                                     "abs(x - 1) - x/3",
                                     "0.1*x + 0.7",
                                     "sqrt(abs(ref))",
                                     "log(x)",
                                     "x < 1 ? ref^2 : 2",
                                     "table(clamp(x, 0, 2), 1, 1/3, 0)*x",
                                     "1/ref"};

typedef struct {
    const Spec *spec;
    const Tolerance *tolerance;
    Evaluator limit;
    Evaluator reference;
    Chunk chunk;
} Bench;

static void check_within(const Bench *bench, mpfr_srcptr value, Bounds bounds, const char *what,
                         double x) {
    CHECK(mpfr_cmp_d(value, bounds.low) >= 0 && mpfr_cmp_d(value, bounds.high) <= 0,
          "%s for %s at %a: %s %a is not in [%a, %a]", bench->spec->requirements->text,
          bench->spec->texts[KEY_REFERENCE], x, what, mpfr_get_d(value, MPFR_RNDN), bounds.low,
          bounds.high);
}

/* Whether the ball was finite. */
static bool check_input(Bench *bench, size_t index, const Balls *balls) {
    const double x = value_at(&float32_type, bench->chunk.line.first.x + (Ordinal)index);
    const Interval *limit = evaluate_between(&bench->limit, x, x, PRECISION);
    const Interval *reference = evaluate_between(&bench->reference, x, x, PRECISION);
    const Course *course = &bench->tolerance->course;
    MPFR_DECL_INIT(value, PRECISION);
    mpfr_set(value, limit->ends[LOW].value, MPFR_RNDN);
    if (limit->kind == INTERVAL_NAN || mpfr_sgn(value) < 0)
        mpfr_set_zero(value, 1);
    check_within(bench, value, bench->tolerance->bounds, "the value", x);
    if (!interval_is_bounded(limit) || !interval_is_bounded(reference))
        return false;
    if (mpfr_regular_p(reference->ends[LOW].value)) {
        mpfr_abs(value, reference->ends[LOW].value, MPFR_RNDN);
        mpfr_div(value, limit->ends[LOW].value, value, MPFR_RNDN);
        check_within(bench, value, course->share, "the share", x);
    }
    mpfr_set_d(value, (double)index / ((double)bench->chunk.line.count / 2) - 1, MPFR_RNDN);
    mpfr_mul_d(value, value, course->line.swing, MPFR_RNDN);
    mpfr_add_d(value, value, course->line.middle, MPFR_RNDN);
    mpfr_sub(value, limit->ends[LOW].value, value, MPFR_RNDN);
    check_within(bench, value, (Bounds){-course->line.bound, course->line.bound}, "the bend", x);
    const double bound = balls->bound[index];
    if (!(bound < INFINITY) || bench->tolerance->bounds.high == 0)
        return false;
    mpfr_sub_d(value, limit->ends[LOW].value, balls->value[index], MPFR_RNDN);
    check_within(bench, value, (Bounds){-bound, bound}, "the distance from the ball", x);
    return true;
}

static Affine line_through(ReferenceArrays references, size_t count) {
    const double swing = (references.head[count / 2] - references.head[0]);
    Affine line = {references.head[count / 2], swing, 0};
    for (size_t i = 0; i < count; i++) {
        const long double t = (long double)i / ((long double)count / 2) - 1;
        const long double off = (references.head[i] - (long double)line.middle) - swing * t;
        line.bound = greater(line.bound, ((double)fabsl(off) + fabs(references.tail[i]) +
                                          references.bound[i] + fabs(swing) * EPS) *
                                             SLACK);
    }
    return line;
}

static int check_chunk(const Spec *spec, const Kernels *kernels) {
    const double place = RANDOM_ITEM(hard_places) * (random_below(3) == 0 ? -1.0 : 1.0);
    const Ordinal input =
        ordinal_of(&float32_type, place) - (Ordinal)random_below(2) * (Ordinal)random_below(3000);
    Plan plan;
    Model model;
    plan_init(&plan, spec);
    model_init(&model, spec, kernels);
    model_build(&model, input, LARGEST_BLOCK);
    Tolerance *tolerance = tolerances_new(&plan, kernels);
    const Block block =
        block_around(&float32_type, input, earlier(model.block.size, 2 << random_below(9)));
    Bench bench = {.spec = spec,
                   .tolerance = tolerance,
                   .chunk = {.line = {{.x = block.first}, {.x = 1}, (size_t)block.size}}};
    evaluator_init(&bench.limit, &plan.limits->expr);
    evaluator_init(&bench.reference, &spec->reference);
    int checked = 0;
    if (model.kind >= MODEL_TAYLOR && block.size > 1) {
        const ReferenceArrays references =
            model_expand(&model, block.first, bench.chunk.line.count);
        const Affine line = line_through(references, bench.chunk.line.count);
        tolerances_move(tolerance, &plan, &bench.chunk, line.bound < 1e30 ? line : UNKNOWN_AFFINE);
        const Balls *balls = tolerance_expand(tolerance, &bench.chunk, references);
        checked += check_input(&bench, 0, balls);
        checked += check_input(&bench, random_below(bench.chunk.line.count), balls);
        checked += check_input(&bench, bench.chunk.line.count - 1, balls);
    }
    evaluator_clear(&bench.reference);
    evaluator_clear(&bench.limit);
    tolerances_free(tolerance, &plan);
    model_clear(&model);
    plan_clear(&plan);
    return checked;
}

TEST(an_tolerance_encloses_its_limit) {
    static const char *const references[] = {"sin(x)", "exp(x)", "log(x)", "tanh(x)", "x/3", "1/x"};
    int checked = 0;
    for (int round = 0; round < case_count(4000); round++) {
        Spec spec;
        spec_of(&spec, "formula = x\ninterval = all\nreference = %s\n[require]\nabs = %s",
                RANDOM_ITEM(references), RANDOM_ITEM(limits));
        checked += check_chunk(&spec, kernels_in_turn(round));
        spec_clear(&spec);
    }
    assert_true(checked > case_count(4000));
}

static Affine random_affine(void) {
    const double middle = random_scale(-3, 3);
    return (Affine){
        middle,
        random_below(4) == 0 ? 0 : middle * random_scale(random_below(2) == 0 ? -60 : -12, 0),
        random_below(2) == 0 ? 0 : fabs(middle * random_scale(-12, 0))};
}

static void take_value(mpfr_ptr value, Affine a, double t) {
    mpfr_set_d(value, a.swing * t, MPFR_RNDN);
    mpfr_add_d(value, value, a.middle, MPFR_RNDN);
    mpfr_add_d(value, value, a.bound * ((double)random_below(3) - 1), MPFR_RNDN);
}

TEST(each_operation_on_lines_holds_its_extremes) {
    mpfr_t values[3];
    mpfr_inits2(PRECISION, values[0], values[1], values[2], (mpfr_ptr)NULL);
    for (int round = 0; round < case_count(200000); round++) {
        const Affine a = random_affine();
        const Affine b = random_affine();
        const double t = (double)random_below(3) - 1;
        take_value(values[0], a, t);
        take_value(values[1], b, t);
        const Bounds range = affine_range(a);
        CHECK(mpfr_cmp_d(values[0], range.low) >= 0 && mpfr_cmp_d(values[0], range.high) <= 0,
              "a range");
        const Affine lines[] = {affine_add(a, b), affine_multiply(a, b), affine_max(a, b),
                                affine_invert(a), affine_abs(a)};
        const size_t which = (size_t)round % COUNT_OF(lines);
        if (which < 3)
            (which == 0   ? mpfr_add
             : which == 1 ? mpfr_mul
                          : mpfr_max)(values[2], values[0], values[1], MPFR_RNDN);
        else if (which == 3)
            mpfr_ui_div(values[2], 1, values[0], MPFR_RNDN);
        else
            mpfr_abs(values[2], values[0], MPFR_RNDN);
        mpfr_sub_d(values[2], values[2], lines[which].middle, MPFR_RNDN);
        mpfr_sub_d(values[2], values[2], lines[which].swing * t, MPFR_RNDN);
        mpfr_abs(values[2], values[2], MPFR_RNDN);
        CHECK(mpfr_cmp_d(values[2], lines[which].bound) <= 0, "operation %zu on %a + %a t", which,
              a.middle, a.swing);
    }
    mpfr_clears(values[0], values[1], values[2], (mpfr_ptr)NULL);
}

/* The reference is two doubles that put the error all but on the limit. */
TEST(a_tie_is_decided_as_in_exact_arithmetic) {
    MPFR_DECL_INIT(value, PRECISION);
    MPFR_DECL_INIT(allowed, PRECISION);
    for (int round = 0; round < case_count(20000); round++) {
        const Limit limit = {.metric = (Metric)random_below(METRIC_COUNT),
                             .numerator = 1 + (double)random_below(9),
                             .denominator = 11 + (double)random_below(1000)};
        Tie tie = {.result = (float)random_scale(-3, 3), .ulp = 0x1p-23};
        const double side = random_below(2) == 0 ? 1 : -1;
        mpfr_set_d(allowed, limit.numerator * (limit.metric == METRIC_ULP ? tie.ulp : 1),
                   MPFR_RNDN);
        mpfr_div_d(allowed, allowed, limit.denominator, MPFR_RNDN);
        mpfr_mul_d(value, allowed, side, MPFR_RNDN);
        mpfr_add_d(value, value, limit.metric == METRIC_REL ? 1 : tie.result, MPFR_RNDN);
        if (limit.metric == METRIC_REL)
            mpfr_d_div(value, tie.result, value, MPFR_RNDN);
        tie.head = mpfr_get_d(value, MPFR_RNDN);
        mpfr_sub_d(value, value, tie.head, MPFR_RNDN);
        tie.tail = mpfr_get_d(value, MPFR_RNDN) + tie.head * random_scale(-100, -60);
        mpfr_set_d(value, tie.head, MPFR_RNDN);
        mpfr_add_d(value, value, tie.tail, MPFR_RNDN);
        if (limit.metric == METRIC_REL)
            mpfr_mul(allowed, allowed, value, MPFR_RNDN);
        mpfr_sub_d(value, value, tie.result, MPFR_RNDN);
        assert_int_equal(tie_breaks(&limit, &tie, &(Linear){0}),
                         mpfr_cmpabs(value, allowed) > 0 ? YES : NO);
        tie.bound = fabs(tie.head) * 0x1p-58;
        assert_int_equal(tie_breaks(&limit, &tie, &(Linear){0}), UNKNOWN);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_tolerance_encloses_its_limit),
        cmocka_unit_test(each_operation_on_lines_holds_its_extremes),
        cmocka_unit_test(a_tie_is_decided_as_in_exact_arithmetic),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
