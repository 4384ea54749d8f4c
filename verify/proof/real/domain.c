#include "proof/real/domain.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"
#include "calculus/enclose/interval_ball.h"
#include "calculus/expr/simplify.h"

#include <math.h>

enum { END_PRECISION = 1024 };

void place_init(RealPlace *place) {
    arb_init(place->ball);
    place->exact = (Expr){0};
}

void place_clear(RealPlace *place) {
    arb_clear(place->ball);
    expr_clear(&place->exact);
}

static Expr copy_of(const Expr *expr) {
    return expr->count > 0 ? expr_extract(expr, expr_root(expr)) : (Expr){0};
}

static void init_end(Domain *domain, int side, Expr exact, const Interval *end) {
    domain->exact[side] = exact;
    arb_init(domain->ends[side]);
    arf_init(domain->inner[side]);
    arf_init(domain->outer[side]);
    closed_form_init(&domain->forms[side]);
    if (exact.count > 0)
        closed_form_of_constant(&domain->forms[side], &exact);
    interval_get_ball(domain->ends[side], end);
    arf_set_mpfr(domain->outer[side], end->ends[side].value);
    arf_set_mpfr(domain->inner[side], end->ends[HIGH - side].value);
}

/* Each end is from its own span. */
static void init_from_spans(Domain *domain, const Spec *spec, const Span *const *spans) {
    const NumberType *type = &spec->numerics.input;
    /* Fixed point stops an LSB short of the round number that its users write. */
    const double top = type->greatest + (type_is_floating(type) ? 0 : type->least_ulp);
    domain->is_clipped = false;
    Interval end;
    interval_init(&end, END_PRECISION);
    for (int side = LOW; side <= HIGH; side++) {
        const Span *span = spans[side];
        const double clipped = fmin(fmax(span->values[side], type->least), top);
        Expr exact = {0};
        if (clipped != span->values[side]) {
            domain->is_clipped = true;
            expr_double(&exact, clipped);
        } else {
            exact = simplify(&spec->expr, span->ends[side], ON_REALS);
        }
        constant_enclose(&end, &exact, expr_root(&exact));
        init_end(domain, side, exact, &end);
    }
    interval_clear(&end);
}

void domain_init(Domain *domain, const Spec *spec) {
    init_from_spans(domain, spec, (const Span *[]){&spec->interval, &spec->interval});
}

/* Ends that round to one double are ordered by their difference. */
static bool is_narrower(const Spec *spec, const Span *part, int side) {
    const Span *interval = &spec->interval;
    double gap = part->values[side] - interval->values[side];
    if (gap == 0) {
        Expr work = {0};
        const NodeId ours = expr_import(&work, &spec->expr, part->ends[side]);
        const NodeId theirs = expr_import(&work, &spec->expr, interval->ends[side]);
        gap = constant_to_double(&work, expr_binary(&work, OP_SUBTRACT, ours, theirs), MPFR_RNDN);
        expr_clear(&work);
    }
    return side == LOW ? gap > 0 : gap < 0;
}

void domain_init_part(Domain *domain, const Spec *spec, const Requirement *requirement) {
    const Span *spans[2];
    for (int side = LOW; side <= HIGH; side++)
        spans[side] = requirement->has_part && is_narrower(spec, &requirement->part, side)
                          ? &requirement->part
                          : &spec->interval;
    init_from_spans(domain, spec, spans);
}

void domain_init_between(Domain *domain, const RealPlace *low, const RealPlace *high) {
    domain->is_clipped = false;
    Interval end;
    interval_init(&end, END_PRECISION);
    for (int side = LOW; side <= HIGH; side++) {
        const RealPlace *place = side == LOW ? low : high;
        interval_set_ball(&end, place->ball);
        init_end(domain, side, copy_of(&place->exact), &end);
    }
    interval_clear(&end);
}

void domain_get_end(RealPlace *place, const Domain *domain, int side) {
    arb_set(place->ball, domain->ends[side]);
    place->exact = copy_of(&domain->exact[side]);
}

void domain_clear(Domain *domain) {
    for (int side = LOW; side <= HIGH; side++) {
        arb_clear(domain->ends[side]);
        arf_clear(domain->inner[side]);
        arf_clear(domain->outer[side]);
        closed_form_clear(&domain->forms[side]);
        expr_clear(&domain->exact[side]);
    }
}

static int compare_midpoints(const void *a, const void *b) {
    return arf_cmp(arb_midref((arb_srcptr)a), arb_midref((arb_srcptr)b));
}

static void add_if_inside(Grid *grid, const arf_t low, const arf_t high) {
    const arf_struct *point = arb_midref(grid->points + grid->count);
    grid->count += arf_cmp(point, low) > 0 && arf_cmp(point, high) < 0;
}

void grid_init(Grid *grid, const arf_t low, const arf_t high, slong size) {
    *grid = (Grid){.capacity = 2 * size + 2, .count = 2};
    grid->points = _arb_vec_init(grid->capacity);
    arb_set_arf(grid->points, low);
    arb_set_arf(grid->points + 1, high);
    arf_t width;
    arf_init(width);
    arf_sub(width, high, low, 64, ARF_RND_DOWN);
    for (slong i = 1; i < size; i++) {
        /* Like Chebyshev's spacing, but from arithmetic that is the same on every machine. */
        const double t = (double)i / (double)size;
        arf_struct *point = arb_midref(grid->points + grid->count);
        arf_set_d(point, t * t * (3 - 2 * t));
        arf_mul(point, point, width, 64, ARF_RND_DOWN);
        arf_add(point, point, low, FIRST_PRECISION, ARF_RND_DOWN);
        add_if_inside(grid, low, high);
    }
    arf_clear(width);

    const double from = arf_get_d(low, ARF_RND_NEAR);
    const double to = arf_get_d(high, ARF_RND_NEAR);
    const double nearest = from > 0 ? from : to < 0 ? -to : 1;
    const Ordinal first = float_ordinal((float)from);
    for (slong i = 1; i < size && greater(-from, to) > 64 * nearest; i++) {
        arb_set_d(grid->points + grid->count,
                  float_at(first + (float_ordinal((float)to) - first) * i / size));
        add_if_inside(grid, low, high);
    }
    qsort(grid->points, (size_t)grid->count, sizeof(arb_struct), compare_midpoints);
}

void grid_clear(Grid *grid) {
    _arb_vec_clear(grid->points, grid->capacity);
}

void grid_refine(Grid *fine, const Grid *grid, const double *marks, size_t count) {
    static const double shares[] = {0, 0x1p-12, 0x1p-6, 0.125, 0.5, 0.875, 1 - 0x1p-6, 1 - 0x1p-12};
    *fine =
        (Grid){.capacity = grid->count + (slong)(COUNT_OF(shares) * count), .count = grid->count};
    fine->points = _arb_vec_init(fine->capacity);
    _arb_vec_set(fine->points, grid->points, grid->count);
    for (size_t i = 0; i + 1 < count; i++) {
        for (size_t j = 0; j < COUNT_OF(shares) && marks[i] < marks[i + 1]; j++) {
            arb_set_d(fine->points + fine->count, marks[i] + shares[j] * (marks[i + 1] - marks[i]));
            add_if_inside(fine, arb_midref(grid->points),
                          arb_midref(grid->points + grid->count - 1));
        }
    }
    qsort(fine->points, (size_t)fine->count, sizeof(arb_struct), compare_midpoints);
}
