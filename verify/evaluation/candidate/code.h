/* The kind of candidate that is compiled code. Each runner gets a process of its own. */
#ifndef ULPSCOPE_EVALUATION_CANDIDATE_CODE_H
#define ULPSCOPE_EVALUATION_CANDIDATE_CODE_H

#include "evaluation/candidate/code_setup.h"

extern const CandidateKind code_kind;

/* For code that is timed: runs the last `count` inputs again, some times over. Returns the
 * mailbox, which has the times; or NULL on a fault. */
const Mailbox *code_repeat(Runner *runner, size_t count, LoopKind loop, uint32_t times);

#endif
