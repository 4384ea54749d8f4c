/* With both arguments at middle + t direction and |t| <= 1, the model and its bound are those of
 * taylor.c: Arb encloses the coefficients at the middle, and one more over the whole line. */
#include "evaluation/model/line_model.h"

#include "calculus/enclose/constant.h"
#include "calculus/enclose/enclosed_series.h"
#include "evaluation/model/split.h"
#include "evaluation/model/taylor.h"

enum {
    LINE_TERMS = 8,
    REMAINDER_PRECISION = 64,
    MOST_PRECISION = 2048,
    FARTHEST_UNIT = DBL_MAX_EXP - 2, /* so that its inverse is normal too */
    LARGEST_EXPONENT = 200           /* of a model: beyond all narrower types */
};

/* These choose between models, and no bound rests on them. */
#define SHARP 0x1p-44
#define NEGLIGIBLE 0x1p-900

void line_modeller_init(LineModeller *modeller, const Expr *reference, const Numerics *numerics,
                        bool wants_sharp) {
    *modeller = (LineModeller){.numerics = numerics,
                               .coefficients = _arb_vec_init(LINE_TERMS + 1),
                               .wants_sharp = wants_sharp};
    series_init(&modeller->series, reference, LINE_TERMS + 1);
    evaluator_init(&modeller->evaluator, reference);
    interval_init(&modeller->enclosure, FIRST_PRECISION);
}

void line_modeller_clear(LineModeller *modeller) {
    series_clear(&modeller->series);
    evaluator_clear(&modeller->evaluator);
    interval_clear(&modeller->enclosure);
    _arb_vec_clear(modeller->coefficients, LINE_TERMS + 1);
}

static void enclose(LineModeller *modeller, const Line *line) {
    const Input a = input_at(modeller->numerics, line->first);
    const Input b = input_at(modeller->numerics, line_at(line, line->count - 1));
    evaluator_set_y(&modeller->evaluator, lesser(a.y, b.y), greater(a.y, b.y));
    interval_set(&modeller->enclosure, evaluate_between(&modeller->evaluator, lesser(a.x, b.x),
                                                        greater(a.x, b.x), FIRST_PRECISION));
    modeller->steps++;
}

static int unit_exponent(const LineModeller *modeller, slong exponent) {
    return type_is_float64(&modeller->numerics->result)
               ? (int)later(-FARTHEST_UNIT, earlier(exponent, FARTHEST_UNIT))
               : 0;
}

/* Returns the widest bound that a reference of this size may have, over the unit. */
static double tolerance_at(const LineModeller *modeller, double size, double unit) {
    const NumberType *type = &modeller->numerics->result;
    return type_ulp(type, lesser(size * unit, DBL_MAX)) / unit * LINE_TOLERANCE;
}

static LineModel from_enclosure(LineModeller *modeller) {
    const NumberType *type = &modeller->numerics->result;
    Interval *value = &modeller->enclosure;
    if (type->saturates)
        interval_clamp(value, type->least, type->greatest);
    Rounded correct;
    if (interval_round(&correct, value, type, modeller->numerics->rounding) &&
        (correct.overflows || !isfinite(correct.value)))
        return (LineModel){.kind = LINE_SPECIAL, .correct = correct.value};
    if (!interval_is_bounded(value))
        return (LineModel){0};
    mpfr_srcptr low = value->ends[LOW].value;
    const int exponent =
        unit_exponent(modeller, mpfr_zero_p(low) ? -FARTHEST_UNIT : mpfr_get_exp(low));
    for (int side = LOW; side <= HIGH; side++)
        mpfr_mul_2si(value->ends[side].value, value->ends[side].value, -exponent,
                     rounding_of_end(side));
    const Split split = split_interval(value);
    LineModel model = {.taylor = {.head = {split.head},
                                  .tail = {split.tail},
                                  .terms = 1,
                                  .scale = 1,
                                  .bound = split.bound},
                       .unit = power_of_two(exponent)};
    model.kind = split.bound <= tolerance_at(modeller, fabs(split.head), model.unit) ? LINE_SMOOTH
                                                                                     : LINE_UNKNOWN;
    return model;
}

LineModel model_flat_line(LineModeller *modeller, const Line *line) {
    enclose(modeller, line);
    return from_enclosure(modeller);
}

/* The count of steps that t = 1 stands for: a power of two, so that t is exact. */
static double reach_of(const Line *line) {
    return power_of_two(double_exponent(greater(-line_first_j(line), 1) * 2 - 1));
}

static void set_argument(arb_ptr series, const NumberType *type, double middle, Ordinal step,
                         const Line *line, bool is_wide) {
    _arb_vec_zero(series, LINE_TERMS + 1);
    arb_set_d(series, middle);
    if (!isfinite(middle))
        arb_indeterminate(series);
    if (!isfinite(middle) || step == 0)
        return;
    const double spacing = type_ulp(type, middle) * (double)step;
    arb_set_d(series + 1, spacing);
    arb_mul_2exp_si(series + 1, series + 1, double_exponent(reach_of(line)));
    if (is_wide)
        mag_set_d(arb_radref(series), fabs(spacing * line_first_j(line)));
}

/* A line that does not move is a point, whose one term leaves no remainder. */
static int terms_for(const Line *line) {
    return (line->step.x | line->step.y) == 0 ? 1 : LINE_TERMS;
}

static arb_srcptr expand(LineModeller *modeller, const Line *line, bool is_enclosed, bool is_wide,
                         slong precision) {
    Series *series = &modeller->series;
    const Input middle = input_at(modeller->numerics, line_at(line, line->count / 2));
    series_begin(series, terms_for(line) + is_wide, precision);
    set_argument(series->x, &modeller->numerics->input, middle.x, line->step.x, line, is_wide);
    set_argument(series->y, last_type(modeller->numerics), middle.y, line->step.y, line, is_wide);
    modeller->steps += (uint64_t)(precision + FIRST_PRECISION - 1) / FIRST_PRECISION;
    return series_finish(series, is_enclosed ? &modeller->evaluator : NULL);
}

/* Sets the unit, the head and the tail, and returns how far they are from the series. */
static double take_series(LineModeller *modeller, arb_srcptr series, int terms, slong precision,
                          LineModel *model) {
    slong exponent = -FARTHEST_UNIT;
    for (int i = 0; i < 2 && i < terms; i++)
        exponent = later(exponent, arf_abs_bound_lt_2exp_si(arb_midref(series + i)));
    const int shift = unit_exponent(modeller, exponent);
    if (!series_is_finite(series, terms) || exponent - shift > LARGEST_EXPONENT)
        return INFINITY;
    model->unit = power_of_two(shift);
    _arb_vec_scalar_mul_2exp_si(modeller->coefficients, series, terms, -shift);
    return taylor_split(modeller->coefficients, terms, precision, &model->taylor);
}

static double tolerance_of(const LineModeller *modeller, const LineModel *model) {
    const Taylor *taylor = &model->taylor;
    return tolerance_at(modeller, fabs(taylor->head[0]) + fabs(taylor->head[1]) / taylor->scale,
                        model->unit);
}

/* What is worth more precision or more terms. */
static double aim_of(const LineModeller *modeller, const LineModel *model) {
    return lesser(tolerance_of(modeller, model) / 4,
                  modeller->wants_sharp ? SHARP * taylor_tail_size(&model->taylor) + NEGLIGIBLE
                                        : INFINITY);
}

/* Takes the fewest terms whose remainder meets the aim, or else all, and returns that. */
static double choose_terms(LineModeller *modeller, arb_srcptr wide, double extent,
                           LineModel *model) {
    const double aim = aim_of(modeller, model);
    if (!series_is_finite(wide, LINE_TERMS + 1))
        return INFINITY;
    for (int terms = 2;; terms++) {
        arb_mul_2exp_si(modeller->coefficients, wide + terms, -double_exponent(model->unit));
        const double remainder = ball_size(modeller->coefficients) * pow(extent, terms);
        model->taylor.terms = terms;
        if (remainder <= aim || terms == LINE_TERMS)
            return remainder;
    }
}

static LineModel from_series(LineModeller *modeller, const Line *line, bool is_enclosed) {
    LineModel model = {.taylor.scale = 1 / reach_of(line)};
    slong precision = FIRST_PRECISION;
    double distance;
    for (;; precision *= PRECISION_STEP) {
        arb_srcptr series = expand(modeller, line, is_enclosed, false, precision);
        distance = take_series(modeller, series, terms_for(line), precision, &model);
        const bool has_cancelled =
            isfinite(distance) &&
            distance > aim_of(modeller, &model) + taylor_rounding(&model.taylor);
        if (!has_cancelled || precision >= MOST_PRECISION)
            break;
    }
    if (!isfinite(distance))
        return (LineModel){0};
    const double tolerance = tolerance_of(modeller, &model);
    const double extent = -line_first_j(line) * model.taylor.scale;
    const double remainder =
        terms_for(line) == 1
            ? 0
            : choose_terms(modeller,
                           expand(modeller, line, is_enclosed, true,
                                  precision > FIRST_PRECISION ? precision : REMAINDER_PRECISION),
                           extent, &model);
    const double rounding = distance + taylor_rounding(&model.taylor);
    model.taylor.bound = (rounding + remainder) * SLACK;
    model.taylor.bound += model.taylor.bound > 0 ? LEAST_COEFFICIENT : 0;
    if (model.taylor.bound <= tolerance)
        model.kind = LINE_SMOOTH;
    else if (isfinite(model.taylor.bound)) /* the rounding goes as the square of the length */
        model.fitting_share =
            lesser(sqrt(tolerance / 4 / rounding), sqrt(sqrt(sqrt(tolerance / 4 / remainder))));
    return model;
}

static bool may_leave_range(const LineModeller *modeller, const LineModel *model) {
    const NumberType *type = &modeller->numerics->result;
    const Bounds range = taylor_range(&model->taylor);
    return range.low * model->unit < type->least || range.high * model->unit > type->greatest;
}

bool line_model_is_plain(const LineModeller *modeller, const Line *line, const LineModel *model) {
    const Numerics *numerics = modeller->numerics;
    if (model->kind == LINE_UNKNOWN ||
        has_flushed_argument(numerics, input_at(numerics, line->first)))
        return false;
    return model->kind == LINE_SPECIAL ||
           !(may_leave_range(modeller, model) ||
             (numerics->flushes && sizes_within(taylor_range(&model->taylor)).low * model->unit <
                                       numerics->result.least_normal));
}

static bool is_ordinary(double argument) {
    return isfinite(argument) && argument != 0;
}

LineModel model_line(LineModeller *modeller, const Line *line) {
    const Expr *expr = modeller->series.expr;
    const Input first = input_at(modeller->numerics, line->first);
    const bool is_enclosed = expr->nodes[expr_root(expr)].has_jump || !is_ordinary(first.x) ||
                             (modeller->numerics->arity > 1 && !is_ordinary(first.y));
    if (is_enclosed)
        enclose(modeller, line);
    const LineModel smooth = from_series(modeller, line, is_enclosed);
    if (smooth.kind == LINE_SMOOTH && !may_leave_range(modeller, &smooth))
        return smooth;
    const LineModel flat = is_enclosed ? from_enclosure(modeller) : model_flat_line(modeller, line);
    return flat.kind != LINE_UNKNOWN ? flat : smooth;
}

LineModel model_point(LineModeller *modeller, Place place) {
    return model_line(modeller, (Line[]){line_of_one(place)});
}

static void visit_part(LineModeller *modeller, const Line *part, size_t first, bool wants_plain,
                       ModelVisitor *visit, void *context) {
    /* MPFR takes about as long for this many inputs as one model does. */
    enum { FEW_INPUTS = 8 };
    const LineModel model = part->count > FEW_INPUTS ? model_line(modeller, part) : (LineModel){0};
    const double fitting =
        (double)part->count * (model.fitting_share > 0 ? model.fitting_share : 1);
    if (wants_plain ? line_model_is_plain(modeller, part, &model) : model.kind != LINE_UNKNOWN) {
        visit(context, part, first, &model);
    } else if (fitting <= (double)FEW_INPUTS) {
        visit(context, part, first, &(LineModel){.kind = LINE_UNKNOWN});
    } else {
        const size_t half = part->count / 2;
        const Line halves[2] = {line_part(part, 0, half),
                                line_part(part, half, part->count - half)};
        visit_part(modeller, &halves[0], first, wants_plain, visit, context);
        visit_part(modeller, &halves[1], first + half, wants_plain, visit, context);
    }
}

void model_by_halves(LineModeller *modeller, const Line *line, bool wants_plain,
                     ModelVisitor *visit, void *context) {
    visit_part(modeller, line, 0, wants_plain, visit, context);
}
