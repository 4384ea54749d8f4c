/* Functions that are reached through a `call`: those that --call names, templates with an order,
 * and functions of a class. A call is kept as an expression in x, and gets its y when it is
 * written. */
#ifndef ULPSCOPE_TOOLS_INIT_CALLS_H
#define ULPSCOPE_TOOLS_INIT_CALLS_H

#include "tools/init/survey.h"

/* Fails unless the pattern has {} for the name of a function, and an argument. */
bool check_pattern(const char *pattern, Error *error);

/* Adds a call for each name that fits the pattern's {} with the name of a known function. */
void add_pattern_calls(FoundList *found, const char *pattern, const List *names);

/* Returns the call with its order, which may be NULL, and with all the function's arguments. The
 * caller frees it. */
char *complete_call(const char *call, const MathFunction *function, const char *order);

/* Adds the signatures that a call may have, the likeliest first. */
void list_signatures(List *signatures, const Survey *survey, const char *call, const char *type);

/* Leaves each function one call that compiles, with its signature and orders; or else an obstacle.
 * Returns how many have a call. The cause is set to the compiler's first complaint. */
size_t resolve_calls(const Survey *survey, Error *cause);

#endif
