/* The flags of `fit`, read and checked. */
#ifndef ULPSCOPE_UI_FIT_FLAGS_H
#define ULPSCOPE_UI_FIT_FLAGS_H

#include "tools/choose/target.h"
#include "ui/arguments.h"

/* It must not be moved: the problem points at the rest. */
typedef struct {
    Spec spec;
    char *target;
    char *reference;
    Form form;
    Weight weight;
    Problem problem;
    FitSettings settings;
} FitRequest;

/* Call fit_request_clear whatever the outcome. */
bool read_fit_flags(FitRequest *request, const Arguments *arguments, Error *error);
void fit_request_clear(FitRequest *request);

#endif
