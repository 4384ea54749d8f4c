/* The flags of `fit` that go with a range reduction or with fixed point. */
#ifndef ULPSCOPE_UI_FIT_WRITTEN_H
#define ULPSCOPE_UI_FIT_WRITTEN_H

#include "tools/choose/settings.h"
#include "ui/arguments.h"

/* Gives fixed-point types an arithmetic on integers, unless the user has. */
bool settle_arithmetic(Document *document, const Arguments *arguments, Error *error);

/* Call it once the shape is read. An unbounded interval gets a reduction. */
bool settle_written_shapes(const Problem *problem, FitSettings *settings,
                           const Arguments *arguments, Error *error);

#endif
