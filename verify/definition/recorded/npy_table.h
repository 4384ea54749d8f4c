/* Rows of an array in NumPy's format: two-dimensional either way round, or with named fields. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_NPY_TABLE_H
#define ULPSCOPE_DEFINITION_RECORDED_NPY_TABLE_H

#include "definition/recorded/table.h"

#define NPY_MAGIC "\x93NUMPY"

bool npy_table_open(Table *table, Error *error);

#endif
