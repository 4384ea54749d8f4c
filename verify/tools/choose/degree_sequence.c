#include "tools/choose/degree_sequence.h"

#include "tools/fit/zeros.h"

/* Past these a fit is no cheap approximation. */
enum { MOST_TARGET_TERMS = 24, MOST_RATIONAL_TERMS = 16, MOST_CHOSEN_PIECES = 256 };

/* Keeps the fixed terms, and of each side the first free ones of the parity. Returns whether there
 * are so many. */
static bool take_terms(Problem *chosen, const Problem *pool, int parity, size_t of_numerator,
                       size_t of_denominator) {
    size_t wanted[2] = {of_numerator, of_denominator};
    *chosen = *pool;
    chosen->term_count = 0;
    for (const Term *term = pool->terms; term < pool->terms + pool->term_count; term++) {
        size_t *count = &wanted[term->is_in_denominator];
        const bool is_wanted = *count > 0 && suits_parity(term, parity);
        if (term->fixed != NO_NODE || is_wanted)
            chosen->terms[chosen->term_count++] = *term;
        *count -= is_wanted && term->fixed == NO_NODE;
    }
    return wanted[0] == 0 && wanted[1] == 0;
}

static size_t free_terms(const Problem *problem, int parity, bool of_denominator) {
    size_t count = 0;
    for (const Term *term = problem->terms; term < problem->terms + problem->term_count; term++)
        count += term->fixed == NO_NODE && term->is_in_denominator == of_denominator &&
                 suits_parity(term, parity);
    return count;
}

int usable_parity(const Problem *problem) {
    const int parity = polynomial_parity(problem);
    bool has_term[2] = {false, !is_rational(problem)};
    for (size_t i = 0; i < problem->term_count; i++) {
        const bool matches = suits_parity(&problem->terms[i], parity);
        if (!matches && problem->terms[i].fixed != NO_NODE)
            return 0;
        has_term[problem->terms[i].is_in_denominator] |= matches;
    }
    return has_term[0] && has_term[1] ? parity : 0;
}

static bool is_symmetric(const Problem *problem) {
    return problem->spec->interval.values[LOW] == -problem->spec->interval.values[HIGH];
}

bool touches_zero(const Problem *problem) {
    return problem->spec->interval.values[LOW] <= 0 && problem->spec->interval.values[HIGH] >= 0;
}

Problem with_parity(const Problem *problem, int parity) {
    Problem chosen;
    take_terms(&chosen, problem, parity, MAX_FIT_TERMS, MAX_FIT_TERMS);
    return chosen;
}

Problem without_idle_terms(const Problem *problem) {
    return with_parity(problem, is_symmetric(problem) ? usable_parity(problem) : 0);
}

DegreeSequence sequence_as_given(const Problem *problem, bool is_own_list) {
    const int parity = usable_parity(problem);
    const bool tries_parity =
        is_symmetric(problem) || (touches_zero(problem) && !is_own_list && !is_rational(problem));
    return (DegreeSequence){
        *problem, {tries_parity ? parity : 0, is_symmetric(problem) ? parity : 0}, 0};
}

DegreeSequence rational_sequence(const Problem *problem, int parity, double centre) {
    DegreeSequence sequence = {*problem, {parity, parity}, 0};
    Problem *pool = &sequence.pool;
    pool->centre = centre;
    pool->term_count = 0;
    for (const Term *term = problem->terms; term < problem->terms + problem->term_count; term++)
        if (term->power <= MOST_TARGET_TERMS || term->fixed != NO_NODE)
            pool->terms[pool->term_count++] = *term;
    for (int power = 0; power <= MOST_RATIONAL_TERMS && pool->term_count < MAX_FIT_TERMS; power++)
        pool->terms[pool->term_count++] =
            (Term){.power = power, .fixed = NO_NODE, .is_in_denominator = true};
    return sequence;
}

DegreeSequence table_sequence(const Problem *problem, int degree) {
    DegreeSequence sequence = {*problem, {0, 0}, MOST_CHOSEN_PIECES};
    sequence.pool.term_count = (size_t)degree + 1;
    sequence.pool.piece_count = 2;
    return sequence;
}

/* The denominator gets half of the terms, or one more; or all that it has. */
static size_t rational_step(const DegreeSequence *sequence, size_t total, Problem *rivals) {
    const int parity = sequence->parities[0];
    const size_t most[2] = {free_terms(&sequence->pool, parity, false),
                            free_terms(&sequence->pool, parity, true)};
    size_t count = 0;
    size_t last = SIZE_MAX;
    for (size_t half = total / 2; half <= total / 2 + 1 && total <= MOST_RATIONAL_TERMS; half++) {
        const size_t below =
            FLINT_MIN(FLINT_MAX(FLINT_MAX(half, 2), total - FLINT_MIN(total, most[0])), most[1]);
        if (below != last && (below < total || has_fixed_term(&sequence->pool)) && below <= total)
            count += take_terms(&rivals[count], &sequence->pool, parity, total - below, below);
        last = below;
    }
    return count;
}

size_t sequence_step(const DegreeSequence *sequence, size_t step, Problem *rivals) {
    const Problem *pool = &sequence->pool;
    if (sequence->most_pieces > 0) {
        *rivals = *pool;
        rivals->piece_count = pool->piece_count << (step - 1);
        return rivals->piece_count <= sequence->most_pieces && can_write_table(rivals);
    }
    if (is_rational(pool)) {
        const size_t all = free_terms(pool, sequence->parities[0], false) +
                           free_terms(pool, sequence->parities[0], true);
        return rational_step(sequence, FLINT_MIN(all, 3) + step - 1, rivals);
    }
    const size_t terms = step + (pool->is_continuous && has_pieces(pool));
    size_t count = 0;
    for (int i = 0; i < 2 && terms <= MOST_TARGET_TERMS &&
                    (i == 0 || sequence->parities[i] != sequence->parities[0]);
         i++)
        count += (take_terms(&rivals[count], pool, sequence->parities[i], terms, 0) || step == 1) &&
                 can_write_table(&rivals[count]);
    return count;
}

size_t likely_centres(const Problem *problem, double *centres) {
    const double *ends = problem->spec->interval.values;
    const double step =
        power_of_two(double_exponent(ends[HIGH] - ends[LOW]) - 3); /* for a round number */
    const double places[MOST_CENTRES] = {problem->metric != METRIC_ABS ? first_zero(problem) : NAN,
                                         rint((ends[LOW] / 2 + ends[HIGH] / 2) / step) * step,
                                         ends[HIGH], ends[LOW]};
    size_t count = 0;
    for (size_t i = 0; i < MOST_CENTRES && places[0] != 0; i++) {
        const double centre = isnan(places[i]) ? 0 : to_arithmetic(problem, places[i]);
        bool is_new = centre != 0 && isfinite(centre);
        for (size_t j = 0; j < count; j++)
            is_new &= centres[j] != centre;
        if (is_new)
            centres[count++] = centre;
    }
    return count;
}
