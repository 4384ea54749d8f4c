/* Rows of delimited text, such as CSV. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_TEXT_TABLE_H
#define ULPSCOPE_DEFINITION_RECORDED_TEXT_TABLE_H

#include "definition/recorded/table.h"

bool text_table_open(Table *table, Error *error);

#endif
