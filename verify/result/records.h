/* What recorded results cover: of the intervals, of each requirement, and of a comparison. */
#ifndef ULPSCOPE_RESULT_RECORDS_H
#define ULPSCOPE_RESULT_RECORDS_H

#include "evaluation/runner/kind.h"
#include "measure/plan.h"

/* Fills in the facts about the recordings of a candidate and its peers, and sets the candidate's
 * `only_inputs` if it cannot be swept whole. Those may lie in `common`, which the caller clears. */
bool survey_records(Candidate *candidate, bool only_compares, Recording *common,
                    Behaviour *behaviour, Error *error);

/* Returns the two results that are recorded for an input, if there are two. */
Instability recorded_conflict_at(const Candidate *candidate, Place place);

/* Gives a peer that has two results for one input a fault, unless a peer has one already. */
void note_conflicts_of_peers(const Candidate *candidate, Behaviour *behaviour);

#endif
