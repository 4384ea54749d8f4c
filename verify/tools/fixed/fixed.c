#include "tools/fixed/fixed.h"

#include "base/util/memory.h"
#include "tools/fixed/horner.h"
#include "tools/reduce/argument.h"

enum { MOST_FIXED_PIECES = 256, HIGHEST_PIECE_DEGREE = 5, SQUARE_WIDTHS = 3 };

/* Rounding the result adds nearly half an LSB to the error of a polynomial. */
#define LEAST_ROUNDING 0.35

typedef struct {
    SchemeChoices choices;
    int degree;
    size_t pieces;
    size_t hardest_row; /* It missed last, and so is tried first. */
} Progress;

/* Many schemes have the same rows. */
typedef struct {
    char *key;
    RowPolynomial *rows; /* It is NULL if one misses the target. */
    double level;
} SolvedRows;

typedef struct {
    const Problem *problem;
    FixedRequest request;
    Profile profile;
    Progress *all;
    size_t count;
    SolvedRows *solved;
    size_t solved_count;
} Formulas;

/* The answers of one scheme, but for those that the fold has taken. */
typedef struct {
    Scheme scheme;
    Fold fold;
    RowsKind kind;
    int piece_degree;
    int square_bits;
    bool clamps[2];
} Layout;

static void layout_clear(Layout *layout) {
    free(layout->fold.reference);
    scheme_clear(&layout->scheme);
}

/* A result can leave its type only if the reference comes within the error of an end. Even then it
 * may not, and a sweep decides. A required range may be closer. */
static void choose_clamps(Layout *layout, const Formulas *formulas) {
    const NumberType *type = result_type_of(formulas->problem);
    const Bounds results = formulas->profile.results;
    const bool has_range = spec_requirement(formulas->problem->spec, REQUIRE_RANGE) != NULL;
    const double margin =
        has_range ? INFINITY
                  : greater(target_in_lsb(formulas->problem), (results.high - results.low) / 8 + 1);
    layout->clamps[LOW] =
        results.low - margin < type->least / type->least_ulp && choose(&layout->scheme, 2) == 1;
    layout->clamps[HIGH] =
        results.high + margin > type->greatest / type->least_ulp && choose(&layout->scheme, 2) == 1;
}

static void layout_init(Layout *layout, const Formulas *formulas, SchemeChoices choices) {
    *layout = (Layout){.scheme = {.problem = formulas->problem, .choices = choices}};
    Scheme *scheme = &layout->scheme;
    layout->fold = add_fold(scheme, &formulas->profile);
    layout->kind = (RowsKind)choose(scheme, ROWS_OCTAVES + 1);
    if (layout->kind == ROWS_EQUAL)
        layout->piece_degree = formulas->request.degree >= 0
                                   ? formulas->request.degree
                                   : 1 + choose(scheme, HIGHEST_PIECE_DEGREE);
    if (layout->kind == ROWS_OF_PARITY)
        layout->square_bits = (choose(scheme, SQUARE_WIDTHS) + 1) % SQUARE_WIDTHS - 1;
    choose_clamps(layout, formulas);
}

static FixedShapes shape_of(const Layout *layout) {
    return layout->kind == ROWS_EQUAL                                          ? FIXED_PIECES
           : layout->kind == ROWS_OCTAVES || layout->fold.kind >= FOLD_QUARTER ? FIXED_REDUCED
                                                                               : FIXED_POLYNOMIAL;
}

/* Shifts round down, so only a change of sign after them gives an exact symmetry. */
static bool needs_symmetry(const Layout *layout) {
    return spec_requirement(layout->scheme.problem->spec, REQUIRE_SYMMETRY) != NULL;
}

static bool is_worth_trying(const Layout *layout, const FixedRequest *request) {
    const Fold *fold = &layout->fold;
    const Bounds inputs = fold->u.values;
    if ((shape_of(layout) & request->shapes) == 0 ||
        (request->parity != 0 &&
         (layout->kind != ROWS_OF_PARITY || fold->parity != request->parity)))
        return false;
    switch (layout->kind) {
    case ROWS_FROM_ZERO:
        return fold->kind != FOLD_TRIANGLE && inputs.low <= 0 && inputs.high >= 0;
    case ROWS_OF_PARITY:
        return fold->parity != 0 && (fold->kind != FOLD_MIRROR || needs_symmetry(layout));
    case ROWS_CENTRED:
        return fold->kind != FOLD_TRIANGLE && fabs(inputs.low + inputs.high) > 1;
    case ROWS_EQUAL:
        return fold->kind != FOLD_TRIANGLE;
    case ROWS_OCTAVES:
        return fold->is_steep_at_zero;
    }
    return false;
}

static int parity_of(const Layout *layout) {
    return layout->kind == ROWS_OF_PARITY ? layout->fold.parity : 0;
}

/* The core's variable is t over a power of two, so that it is at most 2 in size. Returns the level
 * in LSB, or infinity. */
static double solve_row(RowPolynomial *polynomial, const Layout *layout, const Row *row,
                        int degree) {
    const Problem *problem = layout->scheme.problem;
    const Fold *fold = &layout->fold;
    const double lsb = result_type_of(problem)->least_ulp;
    const int parity = parity_of(layout);
    polynomial->variable = (Bounds){ldexp(row->inputs.low - row->origin, -row->step_bits),
                                    ldexp(row->inputs.high - row->origin, -row->step_bits)};
    if (row->inputs.low == row->inputs.high) {
        /* In a quarter period only the last row can have one input, and that is a zero. */
        const double value =
            fold->kind == FOLD_QUARTER ? 0 : result_at(problem, row->inputs.low) - fold->offset;
        polynomial->coefficients[0] = isnan(value) ? 0 : value;
        return 0;
    }
    NumberType doubles;
    type_named("float64", &doubles);
    Core *core = core_new(&(CoreTask){fold->reference,
                                      {row->inputs.low * fold->unit, row->inputs.high * fold->unit},
                                      .type = &doubles,
                                      .metric = METRIC_ABS});
    if (core == NULL)
        return INFINITY;
    const int size_bits = double_exponent(greatest_size(polynomial->variable));
    const int terms = parity == 0 ? degree + 1 : degree / 2 + 1;
    core->problem.centre = row->origin * fold->unit;
    core->problem.zoom_bits = -(double_exponent(fold->unit) + row->step_bits + size_bits);
    core->problem.target =
        ldexp(greater(target_in_lsb(problem) - LEAST_ROUNDING, 0) * lsb, fold->guard_bits);
    add_terms_by_step(&core->problem, parity < 0, parity == 0 ? 1 : 2, terms, false);
    Solution solution;
    const bool is_good = remez(&solution, &core->problem, &(Error){0}) &&
                         !misses_target(&core->problem, solution.level);
    for (int i = 0; i < terms && is_good; i++) {
        const int power = core->problem.terms[i].power;
        polynomial->coefficients[power] =
            ldexp(ball_to_double(solution.coefficients + i) / lsb, -power * size_bits);
    }
    const double level = is_good ? ldexp(solution.level / lsb, -fold->guard_bits) : INFINITY;
    solution_clear(&solution);
    core_free(core);
    return level;
}

static const SolvedRows *find_rows(Formulas *formulas, const Layout *layout, const Rows *rows,
                                   Progress *progress) {
    char *key = format_string("%d %d %d %zu", layout->fold.kind, layout->kind, progress->degree,
                              rows->count);
    for (const SolvedRows *known = formulas->solved;
         known < formulas->solved + formulas->solved_count; known++) {
        if (strcmp(known->key, key) == 0) {
            free(key);
            return known;
        }
    }
    SolvedRows solved = {key, allocate(rows->count, sizeof(RowPolynomial)), 0};
    const size_t first = progress->hardest_row;
    for (size_t done = 0; done < rows->count && isfinite(solved.level); done++) {
        const size_t i = progress->hardest_row = (first + done) % rows->count;
        solved.level = greater(solved.level,
                               solve_row(&solved.rows[i], layout, &rows->all[i], progress->degree));
        solved.rows[i].coefficients[0] +=
            takes_offset_first(&layout->fold) ? layout->fold.offset : 0;
    }
    if (isinf(solved.level)) {
        free(solved.rows);
        solved.rows = NULL;
    }
    formulas->solved = grow(formulas->solved, formulas->solved_count, sizeof(SolvedRows));
    formulas->solved[formulas->solved_count] = solved;
    return &formulas->solved[formulas->solved_count++];
}

/* A required range takes the place of the type's. */
static Numeral add_result(Layout *layout, Numeral value, int coarseness) {
    Scheme *scheme = &layout->scheme;
    const Fold *fold = &layout->fold;
    const NumberType *type = result_type_of(scheme->problem);
    const Requirement *range = spec_requirement(scheme->problem->spec, REQUIRE_RANGE);
    const double unit = ldexp(type->least_ulp, coarseness);
    const double least =
        needs_symmetry(layout) ? greater(type->least, -type->greatest) : type->least;
    const Numeral low =
        whole_numeral(ceil((range != NULL ? greater(range->range.least, least) : least) / unit));
    const Numeral high = whole_numeral(floor(
        (range != NULL ? lesser(range->range.greatest, type->greatest) : type->greatest) / unit));
    if (fold->negation.text[0] != '\0')
        value = format_numeral("%s ? -%s : %s", fold->negation.text, value.text, value.text);
    if (fold->guard_bits > 0)
        value = format_numeral("((%s >> (k - 1)) + 1) >> 1", value.text);
    if (!takes_offset_first(fold))
        value = sum_of(value, whole_numeral(rint(ldexp(fold->offset, -coarseness))));
    value = clamp_of(value, layout->clamps[LOW] ? &low : NULL, layout->clamps[HIGH] ? &high : NULL);
    return shifted(value, -coarseness);
}

static Fit *assemble(Layout *layout, const Rows *rows, const SolvedRows *solved,
                     const Progress *progress) {
    Scheme *scheme = &layout->scheme;
    const Problem *problem = scheme->problem;
    int coarseness;
    const Numeral value =
        add_integer_horner(scheme,
                           &(Horner){solved->rows, rows->count, rows->variable.text,
                                     progress->degree, parity_of(layout), layout->square_bits},
                           &coarseness);
    char *text = format_string("%s\n\n[let]\n%s%s", add_result(layout, value, coarseness).text,
                               text_string(&scheme->steps), text_string(&scheme->constants));
    Fit *fit = fit_of_formula(
        problem, text, text_string(&scheme->method),
        solved->level * (problem->metric == METRIC_ULP ? 1 : result_type_of(problem)->least_ulp));
    free(text);
    if (fit != NULL) {
        fit->flags = layout->kind == ROWS_EQUAL ? format_numeral("--degree %d --pieces %zu",
                                                                 progress->degree, progress->pieces)
                                                : format_numeral("--degree %d", progress->degree);
        fit->table_size = rows->count * (size_t)(progress->degree + 1);
    }
    return fit;
}

/* Moves to more pieces or a higher degree. Without a target there is only one size. */
static bool enlarge(Progress *progress, const Layout *layout, const Formulas *formulas) {
    const FixedRequest *request = &formulas->request;
    const bool is_first = progress->pieces == 0;
    const bool has_target = formulas->problem->given_target_value > 0;
    if (layout->kind == ROWS_EQUAL) {
        progress->degree = layout->piece_degree;
        progress->pieces = is_first ? FLINT_MAX(request->pieces, 2) : 2 * progress->pieces;
        progress->hardest_row *= 2;
        return progress->pieces <= (request->pieces > 0 ? request->pieces : MOST_FIXED_PIECES);
    }
    const int parity = parity_of(layout);
    const int highest = request->degree >= 0 ? request->degree : MOST_FIXED_DEGREE;
    progress->degree =
        has_target || !is_first
            ? progress->degree + 1
            : highest - (highest > 0 && !suits_parity(&(Term){.power = highest}, parity));
    progress->degree += !suits_parity(&(Term){.power = progress->degree}, parity);
    progress->pieces = 1;
    return progress->degree <= highest;
}

static Fit *next_formula(void *context, size_t index) {
    Formulas *formulas = context;
    Progress *progress = &formulas->all[index];
    Fit *fit = NULL;
    for (bool has_more = true; has_more && fit == NULL;) {
        Layout layout;
        layout_init(&layout, formulas, progress->choices);
        has_more = enlarge(progress, &layout, formulas);
        if (has_more) {
            const Rows rows = add_rows(&layout.scheme, &layout.fold, layout.kind, progress->pieces);
            const SolvedRows *solved = find_rows(formulas, &layout, &rows, progress);
            fit = solved->rows != NULL ? assemble(&layout, &rows, solved, progress) : NULL;
            free(rows.all);
        }
        layout_clear(&layout);
    }
    return fit;
}

static void release(void *context) {
    Formulas *formulas = context;
    for (size_t i = 0; i < formulas->solved_count; i++) {
        free(formulas->solved[i].key);
        free(formulas->solved[i].rows);
    }
    free(formulas->solved);
    free(formulas->all);
    free(formulas);
}

/* The polynomial follows the unclamped reference. Scaled to hold that, a value has steps which must
 * be within twice the target, or else within the range of the result type. */
static bool check_size(const Problem *problem, const Profile *profile, Error *error) {
    const NumberType *type = result_type_of(problem);
    const double target = target_in_lsb(problem);
    const double largest_step = target > 0 ? 2 * target : power_of_two(type->bits);
    return profile->largest <= ldexp(largest_step, arithmetic_of(problem)->bits - 1) ||
           FAIL(error,
                "the reference has a size of %s at x = %s, which is too far outside %s to compute "
                "in %s",
                rounded(profile->largest * type->least_ulp, 3).text,
                rounded(profile->largest_at * problem->spec->numerics.input.least_ulp, 6).text,
                type->name, arithmetic_of(problem)->name);
}

bool open_fixed_formulas(FormulaSource *source, const Problem *problem, FixedRequest request,
                         Error *error) {
    const Profile profile = profile_of(problem, greater(target_in_lsb(problem) - 0.5, 0) / 3);
    if (!check_size(problem, &profile, error))
        return false;
    Formulas *formulas = allocate(1, sizeof(Formulas));
    *formulas = (Formulas){problem, request, profile, .all = NULL};
    SchemeChoices choices = {0};
    do {
        Layout layout;
        layout_init(&layout, formulas, choices);
        if (is_worth_trying(&layout, &request)) {
            formulas->all = grow(formulas->all, formulas->count, sizeof(Progress));
            formulas->all[formulas->count++] = (Progress){.choices = choices};
        }
        choices = layout.scheme.choices;
        layout_clear(&layout);
    } while (next_choices(&choices));
    *source = (FormulaSource){formulas->count, next_formula, release, formulas};
    return true;
}
