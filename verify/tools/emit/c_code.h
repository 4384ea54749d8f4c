/* A formula as a C function that returns the same bits. */
#ifndef ULPSCOPE_TOOLS_EMIT_C_CODE_H
#define ULPSCOPE_TOOLS_EMIT_C_CODE_H

#include "result/result.h"

/* An identifier from an approximation's name, which the caller frees. */
char *c_name_for(const char *name);
bool is_c_identifier(const char *name);

/* The types are floating ones. The comment stands just before the function. */
void write_c_formula(Text *text, const Spec *spec, const char *name, const char *comment);

/* The same, with a comment that gives the verified errors. */
void write_c_function(Text *text, const Result *result, const char *name);

#endif
