/* The flags of `fit` that name powers: --terms, --degree and --fix. */
#ifndef ULPSCOPE_UI_FIT_TERMS_H
#define ULPSCOPE_UI_FIT_TERMS_H

#include "tools/fit/problem.h"
#include "ui/arguments.h"

/* With neither --terms nor --degree, the problem gets every power. */
bool read_basis(const Arguments *arguments, Problem *problem, Error *error);

/* Call it once the problem's terms are known. The problem keeps a pointer into the text. */
bool read_fix(Spec *spec, Problem *problem, const char *text, Error *error);

#endif
