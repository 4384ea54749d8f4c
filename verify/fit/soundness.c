#include "fit/soundness.h"

#include "base/numeral.h"
#include "exact/prover.h"

static bool check_bounded(const Spec *spec, const Domain *domain, Error *error) {
    Prover prover;
    prover_init(&prover, &spec->real_reference, domain);
    Interval largest;
    interval_init(&largest, 53);
    interval_set_doubles(&largest, FLT_MAX, FLT_MAX);
    const int order = prover_compare(&prover, &largest);
    const Numeral place = rounded(arf_get_d(prover.bounder.best_x, ARF_RND_NEAR), 7);
    const ProofStatus status = prover.status;
    interval_clear(&largest);
    prover_clear(&prover);
    if (order > 0 || status == PROOF_UNDEFINED)
        return FAIL(error, "the reference %s x = %s, so no polynomial fits it on this interval",
                    status == PROOF_UNDEFINED ? "is undefined from"
                                              : "has a pole, or passes the largest float, at",
                    place.text);
    return true;
}

bool check_problem(const Problem *problem, Error *error) {
    Domain domain;
    domain_init(&domain, problem->spec);
    const bool is_sound = check_bounded(problem->spec, &domain, error);
    domain_clear(&domain);
    return is_sound;
}
