/* The rows are the lines of the commonest shape, under the separator that gives the most lines with
 * enough numbers. The line above them may be a header, and what is above that is a title. */
#include "definition/recorded/text_layout.h"

#include "base/util/memory.h"
#include "definition/recorded/cells.h"

#include <ctype.h>

/* A comma may be a decimal one beside any of the first three, and a blank may pad any. */
static const char separators[] = {'\t', ';', '|', ',', ' '};

enum { SAMPLE_LINES = 1000 };

typedef struct {
    size_t count;     /* of its cells */
    uint64_t numeric; /* a bit for each cell that is a number */
    bool is_comment;
} LineShape;

typedef struct {
    const Table *table;
    List lines; /* the first, each at the index of its number less 1 */
    LineShape shapes[SAMPLE_LINES];
} Sample;

/* Words such as "a" and "f32" are hexadecimal too, so that must have the width of a type. */
static bool is_number(const Spec *spec, const char *text) {
    Field field;
    field_read(&field, text);
    const char *notation = spec->texts[KEY_NOTATION];
    bool is = field.kind != FIELD_TEXT ||
              (field.hex_digits > 0 && notation != NULL && strstr(notation, "hex") != NULL);
    for (size_t role = 0; role < role_count(&spec->numerics); role++)
        is |= 4 * field.hex_digits == (size_t)role_type(&spec->numerics, role)->bits;
    return is;
}

static size_t count_numbers(LineShape shape) {
    return shape.is_comment ? 0 : (size_t)__builtin_popcountll(shape.numeric);
}

/* Cut at its commas, the row 0,5 0,25 has the numbers 0 and 25, and this between them. */
static bool has_other_separator(const char *text) {
    return strpbrk(text, "\t;| ") != NULL && text[strspn(text, "0123456789eE+-\t;| \"")] == '\0';
}

/* Returns how many lines have enough numbers for a row. */
static size_t take_shapes(Sample *sample, char separator) {
    const Spec *spec = sample->table->spec;
    size_t score = 0;
    for (size_t i = 0; i < sample->lines.count; i++) {
        char *line = copy_string(sample->lines.items[i]);
        Cells cells;
        split_cells(&cells, line, separator);
        LineShape *shape = &sample->shapes[i];
        *shape = (LineShape){cells.count, 0, cells.is_comment};
        bool is_miscut = false;
        for (size_t column = 0; column < cells.count && column < MOST_COLUMNS; column++) {
            shape->numeric |= (uint64_t)is_number(spec, cells.texts[column]) << column;
            is_miscut |= has_other_separator(cells.texts[column]);
        }
        shape->numeric = is_miscut && separator == ',' ? 0 : shape->numeric;
        score += count_numbers(*shape) >= role_count(&spec->numerics);
        free(line);
    }
    return score;
}

static char choose_separator(Sample *sample) {
    size_t best = 0;
    size_t best_score = 0;
    for (size_t i = 0; i < COUNT_OF(separators); i++) {
        const size_t score = take_shapes(sample, separators[i]);
        best = score > best_score ? i : best;
        best_score = score > best_score ? score : best_score;
    }
    return (char)(best_score > 0 ? separators[best] : ',');
}

static bool same_shape(LineShape a, LineShape b) {
    return a.count == b.count && a.numeric == b.numeric && a.is_comment == b.is_comment;
}

/* Returns the index of a line with that shape; of two that are as common, the later. It is the
 * count if no line has so many numbers. */
static size_t find_commonest(const Sample *sample, size_t least_numbers) {
    size_t best = sample->lines.count;
    size_t most = 1;
    for (size_t i = 0; i < sample->lines.count; i++) {
        size_t count = 0;
        for (size_t k = 0; k <= i && count_numbers(sample->shapes[i]) >= least_numbers; k++)
            count += same_shape(sample->shapes[i], sample->shapes[k]);
        best = count >= most ? i : best;
        most = count >= most ? count : most;
    }
    return best;
}

static bool is_row(LineShape shape, LineShape usual) {
    return !shape.is_comment && shape.count == usual.count && (usual.numeric & ~shape.numeric) == 0;
}

/* Takes the labels of a line as the names, or else its cells. */
static void take_names(TextLayout *layout, const char *text, bool takes_labels) {
    char *line = copy_string(text);
    Cells cells;
    split_cells(&cells, line, layout->separator);
    for (size_t i = 0; i < layout->heading.count; i++) {
        const char *name = takes_labels ? cells.labels[i] : cells.texts[i];
        layout->has_labels |= takes_labels && name != NULL;
        list_add(&layout->heading.names, name != NULL ? name : "");
    }
    if (takes_labels && !layout->has_labels)
        list_clear(&layout->heading.names);
    free(line);
}

/* Returns the index of the last line above the rows that has a word for each column, or else that
 * of the first row. A line of units or dashes may stand between. */
static size_t find_header(const Sample *sample, size_t first, LineShape usual, char separator) {
    size_t found = first;
    for (size_t i = first; i-- > 0;) {
        const LineShape shape = sample->shapes[i];
        const bool is_header =
            shape.numeric == 0 &&
            (shape.count == usual.count || (shape.count > usual.count && separator != ' '));
        if (is_header)
            found = i;
        if (found < first ? !is_header || found + 1 < first : shape.count > 0 && !shape.is_comment)
            break;
    }
    return found;
}

static bool has_digits_and_no_word(const char *line) {
    bool has_digit = false;
    bool has_letter = false;
    for (const char *next = line; *next != '\0'; next++) {
        has_digit |= isdigit((unsigned char)*next) != 0;
        has_letter |= isalpha((unsigned char)*next) && tolower((unsigned char)*next) != 'e';
    }
    return has_digit && !has_letter;
}

/* A damaged row must not pass for a title or a header. Above a header, a word may go with a number.
 */
static bool check_title(const Sample *sample, size_t header, size_t first, LineShape usual,
                        Error *error) {
    for (size_t i = 0; i < first; i++) {
        const LineShape shape = sample->shapes[i];
        const uint64_t lead = usual.numeric & -usual.numeric;
        const bool is_as_wide = shape.count == usual.count && !shape.is_comment;
        const bool has_number_of_row =
            (shape.numeric & (is_as_wide ? usual.numeric : lead)) != 0 && !shape.is_comment;
        if ((has_number_of_row && (i > header || header == first)) ||
            (is_as_wide && has_digits_and_no_word(sample->lines.items[i])))
            return table_fail(sample->table, i + 1, error,
                              "'%.80s' has a number, but is no row like line %zu. If it is a "
                              "title, start it with a #",
                              sample->lines.items[i], first + 1);
    }
    return true;
}

static bool lay_out(TextLayout *layout, Table *table, Sample *sample, Error *error) {
    layout->separator = choose_separator(sample);
    take_shapes(sample, layout->separator);
    size_t model = find_commonest(sample, role_count(&table->spec->numerics));
    model = model < sample->lines.count ? model : find_commonest(sample, 1);
    if (model == sample->lines.count)
        return table_fail(table, 1, error, "there is no row of numbers%s",
                          model == SAMPLE_LINES ? " in the first 1,000 lines" : " in this file");
    const LineShape usual = sample->shapes[model];
    size_t first = 0;
    while (!is_row(sample->shapes[first], usual))
        first++;
    if (usual.count > MOST_COLUMNS)
        return table_fail(table, first + 1, error, "this has more than the limit of %d columns",
                          MOST_COLUMNS);
    layout->first_row = first + 1;
    layout->heading = (Heading){.count = usual.count, .numeric = usual.numeric};
    take_names(layout, sample->lines.items[first], true);
    const size_t header =
        layout->has_labels ? first : find_header(sample, first, usual, layout->separator);
    if (header < first)
        take_names(layout, sample->lines.items[header], false);
    char *place = format_string("%s:%zu", table->path, header + 1);
    const bool is_good =
        choose_columns(table->spec, &layout->heading, place, table->columns, error) &&
        check_title(sample, header, first, usual, error);
    free(place);
    return is_good;
}

bool find_text_layout(TextLayout *layout, Table *table, LineReader *reader, Error *error) {
    Sample *sample = allocate(1, sizeof(Sample));
    sample->table = table;
    TextLine line;
    bool is_good = true;
    while (sample->lines.count < SAMPLE_LINES &&
           (is_good = line_reader_next(reader, &line, error)) && line.text != NULL)
        list_add(&sample->lines, line.text);
    is_good = is_good && lay_out(layout, table, sample, error);
    list_clear(&sample->lines);
    free(sample);
    line_reader_rewind(reader);
    return is_good;
}
