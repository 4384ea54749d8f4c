/* A formula as the machine computes it, on a box of inputs. Where the box leaves a branch or a step
 * open, each way is a case, which holds for the inputs that go that way. */
#ifndef ULPSCOPE_PROOF_ROUNDING_MACHINE_H
#define ULPSCOPE_PROOF_ROUNDING_MACHINE_H

#include "definition/spec.h"
#include "proof/rounding/flow.h"

enum { MOST_CHOICES = 4 }; /* each of two ways */

typedef struct {
    Expr formula;
    Flows flows;
    Flow *values;      /* for each node */
    double *constants; /* the same */
    bool *is_done;     /* in this case */
    bool *is_shift;    /* a constant is added and taken off again, to round to a whole number */
    Flow input;
    Flow spare;
    Flow result;
    unsigned ways; /* a bit for each choice of this case */
    int choices;
    double work; /* operations so far */
} Machine;

void machine_init(Machine *machine, const Spec *spec);
void machine_clear(Machine *machine);

/* For finite inputs of one sign: the result in the first case. It lasts until the next call. */
const Flow *machine_first_case(Machine *machine, Bounds inputs);
/* NULL after the last. */
const Flow *machine_next_case(Machine *machine);

#endif
