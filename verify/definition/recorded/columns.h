/* Says which columns of a table have the arguments and the result. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_COLUMNS_H
#define ULPSCOPE_DEFINITION_RECORDED_COLUMNS_H

#include "definition/spec.h"

enum { MOST_COLUMNS = 64, MOST_ROLES = MAX_ARITY + 1 };

/* The roles are the arguments in the order of the call, and then the result. */
static inline size_t role_count(const Numerics *numerics) {
    return numerics->arity > 1 ? MOST_ROLES : MOST_ROLES - 1;
}

static inline const NumberType *role_type(const Numerics *numerics, size_t role) {
    return role < numerics->arity ? argument_type(numerics, (unsigned)role) : &numerics->result;
}

static inline const char *role_name(const Numerics *numerics, size_t role) {
    return role < numerics->arity ? argument_name(numerics, (int)role) : "the result";
}

/* What is known of the columns of a table. */
typedef struct {
    size_t count;
    uint64_t numeric; /* a bit for each that has numbers */
    List names;       /* empty without a header */
} Heading;

/* Sets the column of each role, by the key `columns`, by the names or by the order. `place` starts
 * a message. */
bool choose_columns(const Spec *spec, const Heading *heading, const char *place, size_t *columns,
                    Error *error);

#endif
