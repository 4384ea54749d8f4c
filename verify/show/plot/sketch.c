#include "show/plot/sketch.h"

#include "result/choices.h"
#include "show/plot/axis.h"
#include "show/text/escape.h"
#include "show/text/phrases.h"

enum { COLUMNS = 66, ROWS = 15, LABEL_WIDTH = 11, MOST_DECADES = 10 };

typedef struct {
    Bounds errors; /* NaN without any */
    bool has_mismatch;
} Square;

/* The squares of an axis that a cell touches. */
static Stretch squares_of(Axis axis, Extent inputs, int count) {
    const Bounds whole = places_of(axis, axis_interval(axis));
    const Bounds own = places_of(axis, inputs);
    const double scale = count / (whole.high - whole.low);
    const Ordinal first = earlier((Ordinal)((own.low - whole.low) * scale), count - 1);
    return (Stretch){
        first, later(first + 1, earlier((Ordinal)ceil((own.high - whole.low) * scale), count))};
}

/* One argument fills only the first row. */
static void gather(Square (*squares)[COLUMNS], const Result *result, const Envelope *cells,
                   size_t count, Metric metric, double unit) {
    for (int i = 0; i < ROWS * COLUMNS; i++)
        squares[i / COLUMNS][i % COLUMNS] = (Square){{NAN, NAN}, false};
    for (const Envelope *cell = cells; cell < cells + count; cell++) {
        const Stretch columns = squares_of(usual_axis(result, VARIABLE_X), cell->inputs, COLUMNS);
        const Stretch rows = cell->inputs_y.count > 0
                                 ? squares_of(usual_axis(result, VARIABLE_Y), cell->inputs_y, ROWS)
                                 : (Stretch){0, 1};
        for (Ordinal row = rows.first; row < rows.end; row++) {
            for (Square *square = squares[row] + columns.first; square < squares[row] + columns.end;
                 square++)
                *square = (Square){{fmin(square->errors.low, cell->errors[metric].low / unit),
                                    fmax(square->errors.high, cell->errors[metric].high / unit)},
                                   square->has_mismatch || cell->mismatches > 0};
        }
    }
}

static void write_row(Text *text, const char *label, const char *marks) {
    int length = COLUMNS;
    while (length > 0 && marks[length - 1] == ' ')
        length--;
    text_printf(text, "%*s |%.*s\n", LABEL_WIDTH, label, length, marks);
}

/* What a column covers: its signed errors, or else the decades up to the largest size. */
static Bounds cover_of(const Square *square, bool is_signed) {
    return is_signed ? square->errors : (Bounds){-INFINITY, log10(greatest_size(square->errors))};
}

static int row_of(double height, Bounds scale) {
    const double share = (height / 2 - scale.low / 2) / (scale.high / 2 - scale.low / 2);
    return (int)lrint(lesser(greater(share, 0), 1) * (ROWS - 1));
}

static Bounds scale_of(const Square *columns, bool is_signed) {
    Bounds scale = {is_signed ? 0 : NAN, is_signed ? 0 : NAN};
    for (int i = 0; i < COLUMNS; i++) {
        const Bounds cover = cover_of(&columns[i], is_signed);
        if (is_signed || isfinite(cover.high))
            scale = (Bounds){fmin(scale.low, is_signed ? cover.low : cover.high - 1),
                             fmax(scale.high, cover.high)};
    }
    scale.low = is_signed ? scale.low : fmax(scale.low, scale.high - (double)MOST_DECADES);
    return scale.low < scale.high ? scale : (Bounds){-1, 1};
}

static void draw_curve(Text *text, const Square *columns, bool is_signed) {
    const Bounds scale = scale_of(columns, is_signed);
    for (int row = ROWS - 1; row >= 0; row--) {
        const bool is_zero = is_signed && row == row_of(0, scale);
        char marks[COLUMNS];
        for (int i = 0; i < COLUMNS; i++) {
            const Bounds cover = cover_of(&columns[i], is_signed);
            const bool is_covered = !isnan(cover.high) && row >= row_of(cover.low, scale) &&
                                    row <= row_of(cover.high, scale);
            marks[i] = (char)(row == ROWS - 1 && columns[i].has_mismatch ? '!'
                              : is_covered                               ? '#'
                              : is_zero                                  ? '-'
                                                                         : ' ');
        }
        const double end = row == 0 ? scale.low : scale.high;
        write_row(text,
                  is_zero                 ? "0"
                  : row % (ROWS - 1) == 0 ? rounded(is_signed ? end : pow(10, end), 3).text
                                          : "",
                  marks);
    }
}

static void draw_map(Text *text, Square (*squares)[COLUMNS], const Result *result, double largest) {
    static const char shades[] = ".:-=+*#";
    for (int row = ROWS - 1; row >= 0; row--) {
        char marks[COLUMNS];
        for (int i = 0; i < COLUMNS; i++) {
            const double size = greatest_size(squares[row][i].errors);
            const double share = size > 0 ? lesser(size / largest, 1) : 0;
            marks[i] = (char)(squares[row][i].has_mismatch ? '!'
                              : isnan(size)                ? ' '
                                            : shades[lrint(share * (sizeof shades - 2))]);
        }
        const double y = row == 0 ? result->spec->intervals[VARIABLE_Y].least
                                  : result->spec->intervals[VARIABLE_Y].greatest;
        write_row(text,
                  row % (ROWS - 1) == 0 ? rounded(y, 4).text
                  : row == ROWS / 2     ? "y"
                                        : "",
                  marks);
    }
}

static void draw_x_axis(Text *text, const Result *result) {
    const Numeral low = rounded(result->spec->interval.least, 7);
    const Numeral high = rounded(result->spec->interval.greatest, 7);
    const char *label = usual_axis(result, VARIABLE_X).by_binade ? "x, by powers of two" : "x";
    const int middle_end = (COLUMNS + (int)strlen(label)) / 2;
    text_printf(text, "%*s +", LABEL_WIDTH, "");
    text_repeat(text, "-", COLUMNS);
    text_printf(text, "\n%*s  %s%*s%*s\n", LABEL_WIDTH, "", low.text,
                middle_end - (int)strlen(low.text), label, COLUMNS - middle_end, high.text);
}

void sketch_bands(Text *text, const Result *result, const Envelope *bands, size_t count) {
    Square squares[ROWS][COLUMNS];
    gather(squares, result, bands, count, METRIC_ABS, 1);
    draw_curve(text, squares[0], true);
    draw_x_axis(text, result);
}

void sketch_result(Text *text, const Result *result) {
    const Metric metric = natural_metric(result);
    const double unit = drawn_unit(result->spec, metric);
    const bool takes_y = result->spec->numerics.arity > 1;
    const bool is_signed =
        metric == METRIC_ABS && !takes_y && !usual_axis(result, VARIABLE_X).by_binade;
    Square squares[ROWS][COLUMNS];
    gather(squares, result, result->cells, result->cell_count, metric, unit);
    text_append(text, "\n");
    escape_terminal(text, result->name);
    if (is_signed)
        text_printf(text, ": the error%s",
                    type_is_floating(&result->spec->numerics.result) ? "" : " in LSB");
    else
        text_printf(text, ": the largest %s", drawn_error_words(result->spec, metric));
    if (takes_y)
        text_printf(text, ", from . for 0 to # for %s",
                    rounded(result_maximum(result, metric) / unit, 3).text);
    text_printf(text, "%s%s\n%s", is_signed || takes_y ? "" : ", by powers of ten",
                result_is_exhaustive(result) ? "" : ", of the inputs tried",
                result->mismatches > 0 ? "! marks a wrong NaN or infinity\n" : "");
    if (takes_y)
        draw_map(text, squares, result, result_maximum(result, metric) / unit);
    else
        draw_curve(text, squares[0], is_signed);
    draw_x_axis(text, result);
}
