/* A formula as a function that returns the same bits on its interval. */
#ifndef ULPSCOPE_TOOLS_EMIT_EMIT_H
#define ULPSCOPE_TOOLS_EMIT_EMIT_H

#include "result/result.h"
#include "tools/emit/dialect.h"

/* An identifier from an approximation's name, which the caller frees. */
char *c_name_for(const char *name);
bool is_c_identifier(const char *name);

/* False, with the cause, if the language lacks a type or the mode of the formula. */
bool can_emit(const Spec *spec, Language language, Error *error);
/* Writes the function, with the comment just before it, and any array form as NAME_array. */
void emit_formula(Text *text, const Spec *spec, Language language, const char *name,
                  const char *comment);

#endif
