/* Fills in the requirements of a new file from a measurement of it. */
#ifndef ULPSCOPE_TOOLS_INIT_LIMITS_H
#define ULPSCOPE_TOOLS_INIT_LIMITS_H

#include "measure/sweep/sweep.h"
#include "tools/init/proposal.h"

typedef Observer ObserverFor(Spec *spec);

/* Measures each variant of the proposal, which is in the file at `path`, and adds a limit that they
 * meet. It appends a few words on that to the remark. */
bool add_limits(Proposal *proposal, const char *path, SweepOptions options,
                ObserverFor *observer_for, Text *remark, Error *error);

#endif
