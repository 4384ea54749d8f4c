#include "tools/simplex/simplex.h"

void simplex_init(Simplex *simplex, slong size, slong precision) {
    *simplex = (Simplex){.size = size,
                         .precision = precision,
                         .active = _arb_vec_init(size * (size + 1)),
                         .solution = _arb_vec_init(size),
                         .multipliers = _arb_vec_init(size)};
    arb_mat_init(simplex->inverse, size, size);
}

void simplex_clear(Simplex *simplex) {
    _arb_vec_clear(simplex->active, simplex->size * (simplex->size + 1));
    _arb_vec_clear(simplex->solution, simplex->size);
    _arb_vec_clear(simplex->multipliers, simplex->size);
    arb_mat_clear(simplex->inverse);
}

/* Only midpoints are used here: the result is checked, not the way to it. */
static void solve(Simplex *simplex) {
    const slong size = simplex->size;
    for (slong i = 0; i < size; i++)
        arb_approx_dot(simplex->solution + i, NULL, 0, arb_mat_entry(simplex->inverse, i, 0), 1,
                       simplex->active + size, size + 1, size, simplex->precision);
}

static bool invert(Simplex *simplex) {
    const slong size = simplex->size;
    arb_mat_t matrix;
    arb_mat_init(matrix, size, size);
    for (slong i = 0; i < size; i++)
        for (slong j = 0; j < size; j++)
            arb_get_mid_arb(arb_mat_entry(matrix, i, j), active_constraint(simplex, i) + j);
    const bool is_regular = arb_mat_inv(simplex->inverse, matrix, simplex->precision) != 0;
    arb_mat_get_mid(simplex->inverse, simplex->inverse);
    arb_mat_clear(matrix);
    return is_regular;
}

/* The multiplier of a constraint is minus this, and must not be negative. */
static arb_srcptr level_share(const Simplex *simplex, slong index) {
    return arb_mat_entry(simplex->inverse, simplex->size - 1, index);
}

double simplex_slope(const Simplex *simplex, slong index) {
    return ball_to_double(level_share(simplex, index));
}

bool simplex_start(Simplex *simplex) {
    if (!invert(simplex))
        return false;
    const slong last = simplex->size - 1;
    for (slong i = simplex->equalities; i < simplex->size; i++) {
        arb_ptr constraint = active_constraint(simplex, i);
        if (arf_sgn(arb_midref(level_share(simplex, i))) > 0) {
            _arb_vec_neg(constraint, constraint, last);
            arb_neg(constraint + simplex->size, constraint + simplex->size);
        }
    }
    return simplex_resume(simplex);
}

bool simplex_resume(Simplex *simplex) {
    bool is_good = invert(simplex);
    const slong tiny = -simplex->precision / 3;
    for (slong i = simplex->equalities; i < simplex->size && is_good; i++) {
        arb_ptr multiplier = simplex->multipliers + i;
        arb_neg(multiplier, level_share(simplex, i));
        if (arf_cmpabs_2exp_si(arb_midref(multiplier), tiny) < 0)
            arf_set_si_2exp_si(arb_midref(multiplier), 1, tiny);
        is_good = arf_sgn(arb_midref(multiplier)) > 0;
    }
    if (is_good)
        solve(simplex);
    return is_good;
}

/* The active constraint whose multiplier reaches 0 first as the new one's grows; -1 if none does.
 */
static slong choose_leaving(const Simplex *simplex, arb_srcptr shares) {
    arf_t least;
    arf_t ratio;
    arf_t noise;
    arf_init(least);
    arf_init(ratio);
    arf_init(noise);
    for (slong i = simplex->equalities; i < simplex->size; i++)
        if (arf_cmpabs(arb_midref(shares + i), noise) > 0)
            arf_abs(noise, arb_midref(shares + i));
    arf_mul_2exp_si(noise, noise, -simplex->precision / 3);
    slong leaving = -1;
    for (slong i = simplex->equalities; i < simplex->size; i++) {
        if (arf_cmp(arb_midref(shares + i), noise) <= 0)
            continue;
        arf_div(ratio, arb_midref(simplex->multipliers + i), arb_midref(shares + i),
                simplex->precision, ARF_RND_NEAR);
        if (leaving < 0 || arf_cmp(ratio, least) < 0) {
            leaving = i;
            arf_set(least, ratio);
        }
    }
    arf_clear(noise);
    arf_clear(ratio);
    arf_clear(least);
    return leaving;
}

/* The row is one of the inverse, or the multipliers. */
static void pivot(const Simplex *simplex, arb_ptr row, arb_srcptr shares, slong leaving) {
    arf_struct *entry = arb_midref(row + leaving);
    arf_div(entry, entry, arb_midref(shares + leaving), simplex->precision, ARF_RND_NEAR);
    for (slong j = 0; j < simplex->size; j++)
        if (j != leaving)
            arf_submul(arb_midref(row + j), entry, arb_midref(shares + j), simplex->precision,
                       ARF_RND_NEAR);
}

slong simplex_enter(Simplex *simplex, arb_srcptr constraint) {
    const slong size = simplex->size;
    arb_ptr shares = _arb_vec_init(size); /* the new constraint as a sum of the active ones */
    for (slong j = 0; j < size; j++)
        arb_approx_dot(shares + j, NULL, 0, constraint, 1, arb_mat_entry(simplex->inverse, 0, j),
                       size, size, simplex->precision);
    const slong leaving = choose_leaving(simplex, shares);
    if (leaving >= 0) {
        for (slong i = 0; i < size; i++)
            pivot(simplex, arb_mat_entry(simplex->inverse, i, 0), shares, leaving);
        pivot(simplex, simplex->multipliers, shares, leaving);
        _arb_vec_set(active_constraint(simplex, leaving), constraint, size + 1);
        solve(simplex);
    }
    _arb_vec_clear(shares, size);
    return leaving;
}
