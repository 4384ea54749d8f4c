/* The C or C++ that calls the user's code in a loop. It is compiled after that code, with the
 * user's flags, so it keeps to C89 and C++98 and gives no warning. harness/linked.c calls it. */
#ifndef ULPSCOPE_EVALUATION_COMPILE_WRAPPER_H
#define ULPSCOPE_EVALUATION_COMPILE_WRAPPER_H

#include "definition/spec.h"
#include "evaluation/compile/scanner.h"

typedef enum {
    WRAPPER_SETUP_ONLY,
    WRAPPER_NO_LOOP,
    WRAPPER_WHOLE,
    WRAPPER_TIMED /* with the chains */
} WrapperParts;

/* If not, the chains of WRAPPER_TIMED do nothing. */
bool can_chain(const Signature *signature);

/* `preprocessed` is what comes before it. */
void wrapper_write(Text *code, const Spec *spec, const char *preprocessed, WrapperParts parts);

/* Adds the loop of another call after WRAPPER_NO_LOOP. The compiler's messages give <name> as its
 * file. */
void wrapper_add_loop(Text *code, const Spec *spec, char *call, const char *name);

/* Whether a token of the `call` is a function of the `library` that the wrapper must declare. */
bool is_undeclared_call(const Spec *spec, const Scanner *token, const char *preprocessed);

/* For a `setup` that is just `name` or `name();`, the name; else NULL. The caller frees it. */
char *setup_function(const Spec *spec);

/* `name` for ns::name<T>. The caller frees it. */
char *unqualified_name(const char *symbol);

#endif
