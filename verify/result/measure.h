/* Takes a measurement: it gathers the hard inputs, sweeps or searches, and goes on past crashes. */
#ifndef ULPSCOPE_RESULT_MEASURE_H
#define ULPSCOPE_RESULT_MEASURE_H

#include "result/measurement.h"

/* Prepares it and its peers with these options; their observer gets the warnings. */
bool prepare_candidate(Candidate *candidate, const Spec *spec, const SweepOptions *options,
                       Error *error);

/* Reads the lists of inputs into an empty measurement. */
bool measurement_load_lists(Measurement *measurement, Error *error);

/* These fill an empty measurement. Only the first reads the lists itself. */
bool measure(Measurement *measurement, const SweepOptions *options, Error *error);
bool measure_prepared(Measurement *measurement, const Candidate *candidate,
                      const SweepOptions *options, Error *error);

/* Adds the probes that list_probe_inputs now asks for. */
void measurement_probe_formula(Measurement *measurement, Runner *runner);

#endif
