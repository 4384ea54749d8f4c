/* Plain sentences about code that crashes, writes where it must not, or gives two results for one
 * input. Each function appends whole lines, or nothing. They may hold users' text. */
#ifndef ULPSCOPE_SHOW_TEXT_MISBEHAVIOUR_H
#define ULPSCOPE_SHOW_TEXT_MISBEHAVIOUR_H

#include "result/result.h"

void phrase_fault(Text *text, const Spec *spec, const Fault *fault);
/* The points are of its two results. */
void phrase_instability(Text *text, const Spec *spec, const Instability *instability,
                        const Point points[2]);
void phrase_overrun(Text *text, const Spec *spec, const Behaviour *behaviour);
/* Those of the three that fail. */
void phrase_misbehaviour(Text *text, const Result *result);

/* Unlike the others, this is a part of a sentence: "sin@arm crashed with SIGSEGV at x = 1". */
void phrase_peer_fault(Text *text, const Result *result);

/* Lists the inputs of a call. */
void phrase_lanes(Text *text, const Spec *spec, const CallLanes *lanes);

/* For an input among mixed neighbours: its call, and its error there and among copies of itself.
 * The last point is NULL if that is not known. */
void phrase_mixed_call(Text *text, const Spec *spec, const Point *mixed, const Point *alone);

#endif
