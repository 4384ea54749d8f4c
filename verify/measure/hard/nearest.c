#include "measure/hard/nearest.h"
#include "base/util/memory.h"

#include <flint/fmpz_vec.h>
#include <stdbool.h>

/* Fractions are whole numbers over `one`. */
typedef struct {
    fmpz_t one;
    fmpz_t slope;
    fmpz_t offset;
    fmpz_t last; /* m */
    fmpz_t p;
    fmpz_t q;
    fmpz_t drift; /* e q */
    /* The best so far, with their distances times q: */
    uint64_t *found;
    fmpz distances[MOST_NEAREST + 1];
    size_t count;
    size_t wanted;
} Lattice;

static void take_fraction(fmpz_t fraction, const arf_t value) {
    arf_get_fmpz_fixed_si(fraction, value, -NEAREST_PRECISION);
    fmpz_fdiv_r_2exp(fraction, fraction, NEAREST_PRECISION);
}

static void take_convergent(Lattice *lattice) {
    enum { P_BEFORE, Q_BEFORE, DIVIDEND, DIVISOR, QUOTIENT, NUMBERS };
    fmpz *own = _fmpz_vec_init(NUMBERS);
    fmpz_one(own + P_BEFORE);
    fmpz_one(lattice->q);
    fmpz_set(own + DIVIDEND, lattice->one);
    fmpz_set(own + DIVISOR, lattice->slope);
    while (!fmpz_is_zero(own + DIVISOR)) {
        fmpz_fdiv_qr(own + QUOTIENT, own + DIVIDEND, own + DIVIDEND, own + DIVISOR);
        fmpz_swap(own + DIVIDEND, own + DIVISOR);
        fmpz_addmul(own + P_BEFORE, own + QUOTIENT, lattice->p);
        fmpz_addmul(own + Q_BEFORE, own + QUOTIENT, lattice->q);
        if (fmpz_cmp(own + Q_BEFORE, lattice->last) > 0)
            break;
        fmpz_swap(own + P_BEFORE, lattice->p);
        fmpz_swap(own + Q_BEFORE, lattice->q);
    }
    fmpz_mul(lattice->drift, lattice->slope, lattice->q);
    fmpz_submul(lattice->drift, lattice->p, lattice->one);
    _fmpz_vec_clear(own, NUMBERS);
}

static void offer(Lattice *lattice, uint64_t m, const fmpz_t distance) {
    for (size_t i = 0; i < lattice->count; i++)
        if (lattice->found[i] == m)
            return;
    size_t at = lattice->count;
    for (; at > 0 && fmpz_cmpabs(distance, lattice->distances + at - 1) < 0; at--) {
        fmpz_swap(lattice->distances + at, lattice->distances + at - 1);
        if (at < lattice->wanted)
            lattice->found[at] = lattice->found[at - 1];
    }
    if (at == lattice->wanted)
        return;
    fmpz_set(lattice->distances + at, distance);
    lattice->found[at] = m;
    lattice->count += lattice->count < lattice->wanted;
}

/* The line's m are `first` and those that follow in steps of q. */
static void offer_line(Lattice *lattice, const fmpz_t j, uint64_t first) {
    enum { START, CROSSING, DISTANCE, NUMBERS };
    fmpz *own = _fmpz_vec_init(NUMBERS);
    const uint64_t q = fmpz_get_ui(lattice->q);
    const uint64_t last = (fmpz_get_ui(lattice->last) - first) / q;
    fmpz_mul(own + START, j, lattice->one);
    fmpz_addmul(own + START, lattice->offset, lattice->q);
    if (!fmpz_is_zero(lattice->drift)) {
        fmpz_neg(own + CROSSING, own + START);
        fmpz_fdiv_q(own + CROSSING, own + CROSSING, lattice->drift);
        fmpz_sub_ui(own + CROSSING, own + CROSSING, first);
        fmpz_fdiv_q_ui(own + CROSSING, own + CROSSING, q);
    }
    const uint64_t middle = fmpz_sgn(own + CROSSING) < 0            ? 0
                            : fmpz_cmp_ui(own + CROSSING, last) > 0 ? last
                                                                    : fmpz_get_ui(own + CROSSING);
    for (uint64_t i = middle > lattice->wanted ? middle - lattice->wanted : 0;
         i <= middle + lattice->wanted && i <= last; i++) {
        fmpz_set(own + DISTANCE, own + START);
        fmpz_addmul_ui(own + DISTANCE, lattice->drift, first + i * q);
        /* With a small q, several j name one line. */
        fmpz_mul(own + CROSSING, lattice->one, lattice->q);
        fmpz_smod(own + DISTANCE, own + DISTANCE, own + CROSSING);
        offer(lattice, first + i * q, own + DISTANCE);
    }
    _fmpz_vec_clear(own, NUMBERS);
}

static void offer_lines(Lattice *lattice) {
    enum { INVERSE, J, FIRST, NUMBERS };
    fmpz *own = _fmpz_vec_init(NUMBERS);
    if (!fmpz_is_one(lattice->q))
        fmpz_invmod(own + INVERSE, lattice->p, lattice->q);
    fmpz_submul(own + J, lattice->offset, lattice->q);
    fmpz_fdiv_q_2exp(own + J, own + J, NEAREST_PRECISION);
    const size_t reach = lattice->wanted / 2 + 2;
    fmpz_sub_ui(own + J, own + J, reach - 1);
    for (size_t i = 0; i < 2 * reach; i++, fmpz_add_ui(own + J, own + J, 1)) {
        fmpz_mul(own + FIRST, own + J, own + INVERSE);
        fmpz_mod(own + FIRST, own + FIRST, lattice->q);
        offer_line(lattice, own + J, fmpz_get_ui(own + FIRST));
    }
    _fmpz_vec_clear(own, NUMBERS);
}

size_t find_nearest_to_whole(const arf_t slope, const arf_t offset, uint64_t count, size_t wanted,
                             uint64_t *found) {
    /* An fmpz of 0 needs no fmpz_init. */
    Lattice lattice = {.wanted = wanted};
    lattice.found = found;
    fmpz_setbit(lattice.one, NEAREST_PRECISION);
    fmpz_set_ui(lattice.last, count - 1);
    take_fraction(lattice.slope, slope);
    take_fraction(lattice.offset, offset);
    if (!fmpz_is_zero(lattice.slope)) {
        take_convergent(&lattice);
        offer_lines(&lattice);
    }
    fmpz *const numbers[] = {lattice.one, lattice.slope, lattice.offset, lattice.last,
                             lattice.p,   lattice.q,     lattice.drift};
    for (size_t i = 0; i < COUNT_OF(numbers); i++)
        fmpz_clear(numbers[i]);
    for (size_t i = 0; i < COUNT_OF(lattice.distances); i++)
        fmpz_clear(lattice.distances + i);
    return lattice.count;
}
