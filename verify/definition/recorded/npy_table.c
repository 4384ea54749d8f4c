/* The format is that of numpy.lib.format: the magic, a version, the length of a header, the header
 * as a dictionary of Python, and the data. */
#include "definition/recorded/npy_table.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

enum { BLOCK_BYTES = 1 << 18, LONGEST_HEADER = 1 << 16 };

typedef struct {
    char kind; /* 'f', 'i' or 'u' */
    size_t size;
    bool is_big_endian;
    NumberType type; /* of a float */
    uint64_t start;  /* of its first value, in the data */
} Column;

/* Each role is read through a window of its own, since its values may lie together. */
typedef struct {
    uint64_t start; /* in the file */
    size_t length;
    unsigned char bytes[BLOCK_BYTES];
} Window;

typedef struct {
    int file;
    uint64_t data_start;
    uint64_t rows;
    uint64_t row;
    uint64_t stride; /* from a row to the next */
    Heading heading;
    Column columns[MOST_COLUMNS];
    Window windows[MOST_ROLES];
} NpyTable;

static bool refuse(const Table *table, const char *cause, Error *error) {
    return FAIL(error, "%s: %s", table->path, cause);
}

static bool refuse_shape(const Table *table, Error *error) {
    return refuse(table,
                  "the array needs the arguments and the result side by side, as "
                  "numpy.column_stack puts them",
                  error);
}

/* Returns what follows a key and its colon, or "". */
static const char *value_of(const char *header, const char *key) {
    const char *found = strstr(header, key);
    return found != NULL ? found + strlen(key) + strspn(found + strlen(key), ": ") : "";
}

/* Reads the likes of '<f4'. */
static bool read_type(const char *text, Column *column) {
    if (strnlen(text, 5) < 5 || text[0] != '\'' || strchr("<>|", text[1]) == NULL ||
        strchr("fiu", text[2]) == NULL || strchr("1248", text[3]) == NULL || text[4] != '\'')
        return false;
    *column =
        (Column){.kind = text[2], .size = (size_t)(text[3] - '0'), .is_big_endian = text[1] == '>'};
    Numeral name;
    snprintf(name.text, sizeof name.text, "float%zu", 8 * column->size);
    return column->kind != 'f' || (column->size > 1 && type_named(name.text, &column->type));
}

/* Reads the likes of [('x', '<f4'), ('y', '<f4')]. */
static bool read_fields(NpyTable *own, const char *text) {
    for (text++; starts_with(text, "('") && own->heading.count < MOST_COLUMNS;
         text += strspn(text, "), ")) {
        const size_t length = strcspn(text + 2, "'");
        list_adopt(&own->heading.names, copy_substring(text + 2, length));
        text += 2 + length;
        Column *column = &own->columns[own->heading.count++];
        if (!starts_with(text, "', ") || !read_type(text + 3, column) ||
            text[strlen("', '<f4'")] != ')')
            return false;
        text += strlen("', '<f4'");
        column->start = own->stride;
        own->stride += column->size;
    }
    return *text == ']' && own->heading.count > 0;
}

/* Returns the count of its dimensions, of which it keeps two. */
static size_t read_shape(const char *text, uint64_t *shape) {
    size_t count = 0;
    for (text += *text == '('; *text >= '0' && *text <= '9'; text += strspn(text, "L, ")) {
        char *end;
        shape[count < 2 ? count : 1] = strtoull(text, &end, 10);
        count++;
        text = end;
    }
    return *text == ')' ? count : 0;
}

/* numpy.save(file, [x, results]) has an input in each column, so the short side is across a row. */
static bool lay_out_matrix(const Table *table, const uint64_t *shape, bool is_by_column,
                           Error *error) {
    NpyTable *own = table->state;
    const uint64_t roles = role_count(&table->spec->numerics);
    if (shape[0] == shape[1] && shape[0] >= roles)
        return refuse(table,
                      "the array is square, so an input could be a row or a column; save it with "
                      "named fields",
                      error);
    const bool is_turned =
        shape[1] != roles && (shape[0] == roles || (shape[0] > roles && shape[0] < shape[1]));
    const uint64_t count = shape[!is_turned];
    if (count > MOST_COLUMNS || count == 0)
        return refuse_shape(table, error);
    own->rows = shape[is_turned];
    own->heading.count = (size_t)count;
    const Column column = own->columns[0];
    const bool rows_lie_together = is_turned == is_by_column;
    own->stride = rows_lie_together ? count * column.size : column.size;
    for (size_t i = 0; i < count; i++) {
        own->columns[i] = column;
        own->columns[i].start = i * column.size * (rows_lie_together ? 1 : own->rows);
    }
    return true;
}

static bool lay_out(const Table *table, const char *header, Error *error) {
    NpyTable *own = table->state;
    const char *description = value_of(header, "'descr'");
    uint64_t shape[2] = {0, 0};
    const size_t dimensions = read_shape(value_of(header, "'shape'"), shape);
    const bool has_fields = *description == '[';
    if (!(has_fields ? read_fields(own, description) : read_type(description, own->columns)))
        return refuse(table, "the array must be of floats of up to 64 bits, or of integers", error);
    if (dimensions != (has_fields ? 1 : 2))
        return refuse_shape(table, error);
    own->rows = shape[0];
    return has_fields ||
           lay_out_matrix(table, shape, starts_with(value_of(header, "'fortran_order'"), "True"),
                          error);
}

static uint64_t bits_in(const unsigned char *bytes, size_t size, bool is_big_endian) {
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | bytes[is_big_endian ? i : size - 1 - i];
    return bits;
}

static bool read_header(const Table *table, Error *error) {
    enum { VERSION_AT = 6, LENGTH_AT = 8 };
    NpyTable *own = table->state;
    unsigned char start[LENGTH_AT + sizeof(uint32_t)];
    if (pread(own->file, start, sizeof start, 0) != (ssize_t)sizeof start)
        return refuse(table, "the file is cut off in its header", error);
    const size_t size = start[VERSION_AT] == 1 ? sizeof(uint16_t) : sizeof(uint32_t);
    const uint64_t length = bits_in(start + LENGTH_AT, size, false);
    if (start[VERSION_AT] < 1 || start[VERSION_AT] > 3 || length > LONGEST_HEADER)
        return refuse(table, "its header is damaged, or of a version after 3", error);
    own->data_start = LENGTH_AT + size + length;
    char *header = allocate((size_t)length + 1, 1);
    const bool is_good =
        pread(own->file, header, (size_t)length, (off_t)(LENGTH_AT + size)) == (ssize_t)length
            ? lay_out(table, header, error)
            : refuse(table, "the file is cut off in its header", error);
    free(header);
    return is_good;
}

static bool check_size(const Table *table, Error *error) {
    const NpyTable *own = table->state;
    struct stat status;
    const uint64_t size =
        fstat(own->file, &status) == 0 ? (uint64_t)status.st_size - own->data_start : 0;
    uint64_t row_size = 0;
    for (size_t i = 0; i < own->heading.count; i++)
        row_size += own->columns[i].size;
    if (size / (row_size > 0 ? row_size : 1) < own->rows)
        return FAIL(error, "%s: the file is cut off: its %s bytes of data do not hold its %s rows",
                    table->path, grouped(size).text, grouped(own->rows).text);
    return size == own->rows * row_size ||
           refuse(table, "more follows its array; save all rows in one", error);
}

static void take_value(Field *field, const Column *column, uint64_t bits) {
    const uint64_t sign = (uint64_t)1 << (8 * column->size - 1);
    field->kind = column->kind == 'f' ? FIELD_EXACT : FIELD_STORED;
    field->is_integer = column->kind != 'f';
    field->size = column->size;
    field->integer = column->kind == 'i' ? (bits ^ sign) - sign : bits;
    field->value = column->kind == 'f'   ? type_value(&column->type, bits)
                   : column->kind == 'i' ? (double)(int64_t)field->integer
                                         : (double)bits;
    field->kind = isfinite(field->value) ? field->kind : FIELD_SPECIAL;
}

static bool next(Table *table, Error *error) {
    NpyTable *own = table->state;
    table->line = own->row < own->rows ? ++own->row : 0;
    for (size_t role = 0; role < role_count(&table->spec->numerics) && table->line > 0; role++) {
        const Column *column = &own->columns[table->columns[role]];
        Window *window = &own->windows[role];
        const uint64_t at = own->data_start + column->start + (own->row - 1) * own->stride;
        if (at < window->start || at + column->size > window->start + window->length) {
            const ssize_t length = pread(own->file, window->bytes, BLOCK_BYTES, (off_t)at);
            if (length < (ssize_t)column->size)
                return table_fail(table, table->line, error, "this row cannot be read");
            window->start = at;
            window->length = (size_t)length;
        }
        take_value(
            &table->fields[role], column,
            bits_in(window->bytes + (at - window->start), column->size, column->is_big_endian));
    }
    return true;
}

static void start_again(Table *table) {
    ((NpyTable *)table->state)->row = 0;
}

static void close_table(Table *table) {
    NpyTable *own = table->state;
    close(own->file);
    list_clear(&own->heading.names);
    free(own);
}

bool npy_table_open(Table *table, Error *error) {
    NpyTable *own = table->state = allocate(1, sizeof(NpyTable));
    table->next = next;
    table->rewind = start_again;
    table->close = close_table;
    own->file = open(table->path, O_RDONLY | O_CLOEXEC);
    if (own->file < 0)
        return refuse(table, strerror(errno), error);
    if (!read_header(table, error) || !check_size(table, error))
        return false;
    own->heading.numeric = UINT64_MAX >> (MOST_COLUMNS - own->heading.count);
    return choose_columns(table->spec, &own->heading, table->path, table->columns, error);
}
