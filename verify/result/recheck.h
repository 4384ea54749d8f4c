/* Looks for code that gives two results for one input, which would void the sweep's figures. It
 * tries the witnesses and a sample of the interval, so it can find a fault but not rule one out. */
#ifndef ULPSCOPE_RESULT_RECHECK_H
#define ULPSCOPE_RESULT_RECHECK_H

#include "evaluation/runner/behaviour.h"
#include "evaluation/runner/runner.h"
#include "measure/tally.h"

/* The runner is new, so that it has none of the sweep's history. It may come back with a fault. */
Instability recheck(Runner *runner, const Plan *plan, const Tally *tally);

/* Runs one input again, in every position and among other inputs. */
Instability recheck_input(Runner *runner, const Plan *plan, Input input);

#endif
