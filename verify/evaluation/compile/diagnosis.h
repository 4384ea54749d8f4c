/* Says why code could not be built or started: at which line of the approximation, and with the
 * compiler's own words.
 */
#ifndef ULPSCOPE_EVALUATION_COMPILE_DIAGNOSIS_H
#define ULPSCOPE_EVALUATION_COMPILE_DIAGNOSIS_H

#include "evaluation/compile/toolchain.h"
#include "evaluation/process/child.h"

/* Fails for a `source` that is known not to be C or C++. */
bool check_source_kind(const Spec *spec, Error *error);

void explain_compile_failure(const Toolchain *toolchain, const Unit *unit, const char *messages,
                             Error *error);
void explain_link_failure(const Spec *spec, const char *messages, Error *error);

/* The `library` does not define the function, and this other file does. */
void explain_borrowed_symbol(const Spec *spec, const char *file, Error *error);

/* For a child that started and did not get ready. */
void explain_start_failure(const Spec *spec, const Child *child, Error *error);

#endif
