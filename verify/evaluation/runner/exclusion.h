/* Says which inputs a candidate must not be given: those that `except` names, those that are
 * left out for a crash, and those that a recording lacks. Each thread needs its own. NULL is one
 * that excludes nothing. */
#ifndef ULPSCOPE_EVALUATION_RUNNER_EXCLUSION_H
#define ULPSCOPE_EVALUATION_RUNNER_EXCLUSION_H

#include "base/number/line.h"
#include "definition/recorded/recording.h"
#include "definition/spec.h"
#include "evaluation/kernel/kernels.h"
#include "evaluation/runner/fault.h"

typedef enum { INCLUDED, EXCEPTED, LEFT_OUT } Inclusion;

typedef struct Exclusion Exclusion;

/* The crashes and the recording may be NULL. */
Exclusion *exclusion_new(const Spec *spec, const Kernels *kernels, const Crashes *crashes,
                         const Recording *recording);
void exclusion_free(Exclusion *exclusion);

Inclusion inclusion_of(Exclusion *exclusion, Place place);

/* Whether one enclosure shows that all these inputs of one argument are excepted. */
bool excepts_all(Exclusion *exclusion, Stretch xs);

/* Moves the places that are included to the front, and returns their count. */
size_t keep_included(Exclusion *exclusion, Place *places, size_t count);

/* `Parts parts = {0}` is empty. */
typedef struct {
    Line *lines; /* each as long as it can be. The caller frees them */
    size_t count;
    uint64_t excepted; /* inputs */
    double work;       /* see work.h */
} Parts;

/* Adds the parts of a line that are included. */
void add_included_parts(Exclusion *exclusion, const Line *line, Parts *parts);

bool includes_all(Exclusion *exclusion, const Line *line);

/* Returns the work of deciding one input by itself. */
double work_of_exception(const Spec *spec);

#endif
