/* The real interval of an exact analysis. It ends where the finite values of the input type do. */
#ifndef ULPSCOPE_PROOF_REAL_DOMAIN_H
#define ULPSCOPE_PROOF_REAL_DOMAIN_H

#include "calculus/enclose/closed_form.h"
#include "definition/spec.h"

/* A real number. */
typedef struct {
    arb_t ball;
    Expr exact; /* simplified, and empty if it is not known */
} RealPlace;

void place_init(RealPlace *place);
void place_clear(RealPlace *place);

typedef struct {
    Expr exact[2]; /* as in a RealPlace */
    arb_t ends[2];
    arf_t inner[2]; /* surely inside, unless the interval is a single point */
    arf_t outer[2];
    ClosedForm forms[2];
    bool is_clipped;
} Domain;

void domain_init(Domain *domain, const Spec *spec);
/* The same, within the requirement's part if it has one. */
void domain_init_part(Domain *domain, const Spec *spec, const Requirement *requirement);
void domain_init_between(Domain *domain, const RealPlace *low, const RealPlace *high);
void domain_clear(Domain *domain);

/* Sets an empty place. */
void domain_get_end(RealPlace *place, const Domain *domain, int side);

/* Rising points, dense towards the ends, and in every binade of a wide interval. */
typedef struct {
    arb_ptr points;
    slong count;
    slong capacity;
} Grid;

void grid_init(Grid *grid, const arf_t low, const arf_t high, slong size);
/* A copy with more points between each two rising marks, and very near both. */
void grid_refine(Grid *fine, const Grid *grid, const double *marks, size_t count);
void grid_clear(Grid *grid);

#endif
