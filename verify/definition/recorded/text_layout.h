/* Finds how a file of delimited text is laid out, from its first lines. */
#ifndef ULPSCOPE_DEFINITION_RECORDED_TEXT_LAYOUT_H
#define ULPSCOPE_DEFINITION_RECORDED_TEXT_LAYOUT_H

#include "base/system/line_reader.h"
#include "definition/recorded/table.h"

/* `TextLayout layout = {0}` is empty. */
typedef struct {
    char separator;
    uint64_t first_row; /* its line */
    Heading heading;
    bool has_labels; /* the names are those of the first row, as in x=0.5 */
} TextLayout;

/* Also sets the table's columns. Clear the names whatever the outcome. */
bool find_text_layout(TextLayout *layout, Table *table, LineReader *reader, Error *error);

#endif
