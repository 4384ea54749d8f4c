/* Limits on input, far above real use. docs/format.md lists them. */
#ifndef ULPSCOPE_DEFINITION_LIMITS_H
#define ULPSCOPE_DEFINITION_LIMITS_H

enum {
    MAX_FILE_BYTES = 1 << 23,
    MAX_LIST_BYTES = 1 << 28, /* of a file of inputs */
    MAX_RECORDED_ROWS = 100000000,
    MAX_PROCESSES = 256,
    MAX_VARIANTS = 256,
    MAX_VARIANT_NAME = 63,
    MAX_INCLUDES = 256, /* files that are read for one approximation */
    MAX_ENTRIES = 4000,
    MAX_NESTING = 1000, /* brackets, signs, powers and [let] names, together */
    MAX_NODES = 20000,
    MAX_TABLE_VALUES = 1 << 18, /* of all tables; plain numbers there count for no other limit */
    MAX_CALLS = 500,
    MAX_WHOLE_POWER = 1024,
    MAX_DEGREE = 10000,
    MAX_DIGITS = 2000,
    MAX_LITERAL_EXPONENT = 5000,
    MAX_CONSTANT_WORK = 1 << 23, /* the bits of all constants met on the way */
    MAX_LIMIT_EXPONENT = 200,    /* decimal, of a limit on an error */
    MAX_EFFORT = 1000,           /* and the least is its inverse */
    MAX_EXACT_POINTS = 64,
    MAX_REQUIREMENTS = 32 /* with the claims */
};

#endif
