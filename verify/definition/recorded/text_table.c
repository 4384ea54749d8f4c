#include "definition/recorded/text_table.h"

#include "base/util/memory.h"
#include "definition/recorded/cells.h"
#include "definition/recorded/text_layout.h"

#include <inttypes.h>

enum { RECENT_ROWS = 8 };

typedef struct {
    LineReader *reader;
    TextLayout layout;
    Cells cells;
    size_t needed;               /* cells in a row */
    size_t lengths[RECENT_ROWS]; /* of the last cell, without its sign */
    size_t rows;
    bool has_warned;
} TextTable;

/* Files that were joined have a header for each. */
static bool repeats_header(const TextTable *own) {
    const List *names = &own->layout.heading.names;
    bool repeats = own->cells.count >= names->count && names->count > 0;
    for (size_t i = 0; i < names->count && repeats; i++)
        repeats = strcmp(own->cells.texts[i], names->items[i]) == 0;
    return repeats;
}

static bool check_count(const Table *table, const TextLine *line, Error *error) {
    const TextTable *own = table->state;
    const size_t count = own->cells.count;
    const size_t usual = own->layout.heading.count;
    const bool is_whole = count >= own->needed && !own->cells.has_open_quote;
    /* A remark may follow a row. A number there could be the rest of a decimal comma. */
    bool has_more = count > MOST_COLUMNS;
    for (size_t i = usual; i < count && !has_more; i++) {
        Field field;
        field_read(&field, own->cells.texts[i]);
        has_more = field.kind != FIELD_TEXT;
    }
    if (is_whole && !has_more)
        return true;
    if (!is_whole && !line->has_line_end)
        return table_fail(table, line->number, error, "the file is cut off in this row");
    if (own->cells.has_open_quote)
        return table_fail(table, line->number, error, "a quote is not closed");
    return table_fail(table, line->number, error,
                      "this has %zu cell%s, from '%.60s', where line %" PRIu64 " has %zu. %s",
                      count, count == 1 ? "" : "s", own->cells.texts[0], own->layout.first_row,
                      usual,
                      has_more ? "Has it a decimal comma, or two rows?"
                               : "Write a NaN as nan, and start a remark with a #");
}

/* A log may have other lines of labelled numbers. */
static bool check_labels(const Table *table, const TextLine *line, Error *error) {
    const TextTable *own = table->state;
    for (size_t i = 0; i < own->needed; i++) {
        const char *label = own->cells.labels[i] != NULL ? own->cells.labels[i] : "";
        if (strcmp(label, own->layout.has_labels ? own->layout.heading.names.items[i] : "") != 0)
            return table_fail(table, line->number, error,
                              "column %zu has another label here than on line %" PRIu64, i + 1,
                              own->layout.first_row);
    }
    return true;
}

/* A file that is cut off within its last number still ends in a number. That can only be told by
 * its length, and numbers of one length leave no doubt. */
static bool check_last_cell(Table *table, const TextLine *line, Error *error) {
    TextTable *own = table->state;
    const char *text = own->cells.texts[own->needed - 1];
    const size_t length = strlen(text + (text[0] == '-'));
    if (line->has_line_end) {
        own->lengths[own->rows++ % RECENT_ROWS] = length;
        return true;
    }
    size_t shortest = SIZE_MAX;
    size_t longest = 0;
    for (size_t i = 0; i < own->rows && i < RECENT_ROWS; i++) {
        shortest = own->lengths[i] < shortest ? own->lengths[i] : shortest;
        longest = own->lengths[i] > longest ? own->lengths[i] : longest;
    }
    const bool is_even = shortest == longest && own->rows >= RECENT_ROWS;
    Field field;
    field_read(&field, text);
    if (own->cells.count > own->needed || field.kind == FIELD_SPECIAL ||
        (is_even && length == shortest))
        return true;
    if (field.kind == FIELD_TEXT && field.hex_digits == 0)
        return table_fail(table, line->number, error, "the file is cut off in this row, at '%.60s'",
                          text);
    if (own->rows > 0 && length + (is_even ? 0 : 1) < shortest)
        return table_fail(
            table, line->number, error,
            "the file seems cut off: '%.60s' is shorter than the numbers above it, and has no line "
            "end. If it is whole, add one",
            text);
    if (!own->has_warned)
        text_printf(table->warnings,
                    "%s:%" PRIu64
                    ": warning: this line has no end, so its last number may be cut off\n",
                    table->path, line->number);
    own->has_warned = true;
    return true;
}

static bool next(Table *table, Error *error) {
    TextTable *own = table->state;
    TextLine line;
    table->line = 0;
    do {
        if (!line_reader_next(own->reader, &line, error))
            return false;
        if (line.text == NULL)
            return true;
        split_cells(&own->cells, line.text, own->layout.separator);
    } while (line.number < own->layout.first_row || own->cells.is_comment ||
             own->cells.count == 0 || repeats_header(own));
    if (!check_count(table, &line, error) || !check_labels(table, &line, error) ||
        !check_last_cell(table, &line, error))
        return false;
    for (size_t role = 0; role < role_count(&table->spec->numerics); role++)
        field_read(&table->fields[role], own->cells.texts[table->columns[role]]);
    table->line = line.number;
    return true;
}

static void start_again(Table *table) {
    TextTable *own = table->state;
    own->rows = 0;
    line_reader_rewind(own->reader);
}

static void close_table(Table *table) {
    TextTable *own = table->state;
    line_reader_close(own->reader);
    list_clear(&own->layout.heading.names);
    free(own);
}

bool text_table_open(Table *table, Error *error) {
    TextTable *own = table->state = allocate(1, sizeof(TextTable));
    table->next = next;
    table->rewind = start_again;
    table->close = close_table;
    own->reader = line_reader_open(table->path, error);
    if (own->reader == NULL || !find_text_layout(&own->layout, table, own->reader, error))
        return false;
    for (size_t role = 0; role < role_count(&table->spec->numerics); role++)
        own->needed = table->columns[role] >= own->needed ? table->columns[role] + 1 : own->needed;
    return true;
}
