#include "evaluation/kernel/wide/wide.h"

#define TABLE_ENTRY(name) .name = WIDE(name),

const Kernels WIDE(table) = {.name = QUOTE(VECTOR_PATH), EACH_KERNEL(TABLE_ENTRY)};
