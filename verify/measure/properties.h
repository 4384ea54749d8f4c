/* Checks what needs no reference: the range of the results, their checksum, and the requirements
 * that are properties, such as `monotonic`. A property has one checker, which all callers share. */
#ifndef ULPSCOPE_MEASURE_PROPERTIES_H
#define ULPSCOPE_MEASURE_PROPERTIES_H

#include "evaluation/runner/runner.h"
#include "measure/chunk.h"
#include "measure/tally.h"

/* Returns the input itself if it has no such partner, as the last one has no next. */
Input partner_of(const Plan *plan, Partner partner, Input input);

/* The same, but among recorded inputs the next is the next that is recorded. */
Input partner_for(const Plan *plan, const Candidate *candidate, Partner partner, Input input);

/* Whether one input breaks a requirement. The point is from judge_conformance, and `partner` is the
 * result at its partner, if it has one. */
bool point_breaks(const Plan *plan, const Requirement *requirement, const Point *point,
                  double partner);

/* Baselines hold the sum of these, so it is fixed. */
uint64_t chunk_checksum(const Chunk *chunk);

/* Adds the range of the results, and the properties without a partner. For `counts`, see
 * violations_note. */
void properties_add(Tally *tally, const Plan *plan, const Kernels *kernels, const Chunk *chunk,
                    bool counts);

/* Lines, and their results one after the other. */
typedef struct {
    const Line *lines;
    size_t count;
    const double *results;
} Batch;

/* Runs the partners of up to `most` inputs of each line, and adds the properties that need them.
 * An input whose partner is left out breaks none. False on a fault. */
bool properties_add_partners(Tally *tally, const Plan *plan, Runner *runner, Batch batch,
                             size_t most, bool counts);

/* These two do the same faster, for a run of words whose partners' results are at hand. */

/* `previous` is the result before the run, or NaN if there is none. */
void properties_add_steps(Tally *tally, const Plan *plan, const Kernels *kernels,
                          const Chunk *chunk, double previous);

/* Holds a run of words against the results at its negatives, which are in one of the runner's
 * batches. With `counts_both`, those break a symmetry too. A fault stays with the runner. */
void properties_add_mirror(Tally *tally, const Plan *plan, Runner *runner, const Chunk *chunk,
                           bool counts_both);

/* The same for a run of which some negatives are left out. It runs the others. */
void properties_add_mirror_of_each(Tally *tally, const Plan *plan, Runner *runner,
                                   const Chunk *chunk);

#endif
