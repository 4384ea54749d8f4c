#include "definition/recorded/load.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "definition/limits.h"
#include "definition/recorded/column_reader.h"
#include "definition/recorded/npy_table.h"
#include "definition/recorded/text_table.h"

#include <errno.h>
#include <stdio.h>

/* The first bytes tell the format, whatever the name is. The file is read more than once. */
static bool open_table(Table *table, Error *error) {
    const Entry *entry = spec_entry(table->spec, KEY_RESULTS);
    if (file_exists(table->path) && !file_is_regular(table->path))
        return FAIL_AT(error, entry, 0, "%s is not a regular file", table->path);
    FILE *file = fopen(table->path, "rb");
    if (file == NULL)
        return FAIL_AT(error, entry, 0, "cannot read %s: %s", table->path, strerror(errno));
    char start[sizeof NPY_MAGIC];
    start[fread(start, 1, sizeof start - 1, file)] = '\0';
    fclose(file);
    if (starts_with(start, "PK\3\4") || starts_with(start, "\x1f\x8b") ||
        starts_with(start, "\xd0\xcf"))
        return FAIL_AT(error, entry, 0,
                       "%s is a workbook or an archive; save its rows as CSV, or as one .npy",
                       table->path);
    return (strcmp(start, NPY_MAGIC) == 0 ? npy_table_open : text_table_open)(table, error);
}

/* With one argument, a row outside the interval may yet be the negative of one inside, or its end.
 */
static bool add_row(Recording *recording, const Table *table, ColumnReader *readers, Error *error) {
    const Numerics *numerics = &table->spec->numerics;
    double values[MOST_ROLES] = {0};
    bool is_of_types = true;
    for (size_t role = 0; role < role_count(numerics); role++) {
        const InputReading reading = column_read(&readers[role], &values[role], error);
        if (reading == INPUT_UNREADABLE)
            return false;
        is_of_types &= reading == INPUT_READ;
    }
    if (++recording->rows > MAX_RECORDED_ROWS)
        return table_fail(table, table->line, error, "more than the limit of %s rows",
                          grouped(MAX_RECORDED_ROWS).text);
    const Input input = {values[variable_at(numerics, VARIABLE_X)],
                         numerics->arity > 1 ? values[variable_at(numerics, VARIABLE_Y)] : 0};
    const Place place = is_of_types ? place_of(numerics, input) : NO_PLACE;
    const bool is_inside = is_of_types && spec_has_place(table->spec, place);
    recording->outside += !is_inside;
    if (is_inside || (is_of_types && numerics->arity == 1))
        records_add(&recording->records, (Record){place, values[numerics->arity], table->line});
    return true;
}

static void describe(Text *reading, const Table *table, const Notation *notations) {
    static const char *const words[NOTATION_COUNT] = {"", " as raw integers", " as bits",
                                                      " as bits"};
    for (size_t role = 0; role < role_count(&table->spec->numerics); role++)
        text_printf(reading, "%s%s in column %zu%s", role > 0 ? ", " : "",
                    role_name(&table->spec->numerics, role), table->columns[role] + 1,
                    words[notations[role]]);
}

static bool read_rows(Recording *recording, Table *table, Text *reading, Error *error) {
    const size_t roles = role_count(&table->spec->numerics);
    Notation notations[MOST_ROLES] = {0};
    if (!find_notations(table, notations, error))
        return false;
    describe(reading, table, notations);
    ColumnReader readers[MOST_ROLES];
    for (size_t role = 0; role < MOST_ROLES; role++)
        readers[role] = (ColumnReader){.table = table, .role = role, .notation = notations[role]};
    do {
        if (!table->next(table, error) ||
            (table->line > 0 && !add_row(recording, table, readers, error)))
            return false;
        if (recording->rows == 1 && table->line > 1)
            text_printf(reading, ", from line %s", grouped(table->line).text);
    } while (table->line > 0);
    for (size_t role = 0; role < roles; role++)
        if (!column_finish(&readers[role], &recording->has_few_digits, error))
            return false;
    return true;
}

bool recording_load(Recording *recording, const Spec *spec, const char *path, Text *reading,
                    Text *warnings, Error *error) {
    *recording = (Recording){0};
    Table table = {.spec = spec, .path = path, .warnings = warnings};
    const bool is_good = open_table(&table, error) && read_rows(recording, &table, reading, error);
    if (table.close != NULL)
        table.close(&table);
    if (!is_good)
        return false;
    recording_sort(recording, spec->interval.ordinals);
    return recording->rows > recording->outside ||
           FAIL_AT(error, spec_entry(spec, KEY_RESULTS), 0,
                   "none of the %s rows of %s lies in the interval, with %s",
                   grouped(recording->rows).text, path, text_string(reading));
}
