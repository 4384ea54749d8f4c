#include "tools/fixed/rows.h"

#include "base/util/memory.h"

Numeral shifted(Numeral expression, int count) {
    const bool is_name = strpbrk(expression.text, " *") == NULL;
    return count == 0 ? expression
                      : format_numeral(is_name ? "%s %s %d" : "(%s) %s %d", expression.text,
                                       count > 0 ? ">>" : "<<", abs(count));
}

static int bits_to_hold(double size) {
    return size <= 1 ? 0 : double_exponent(ceil(size) - 1) + 1;
}

static int bits_to_drop(const Scheme *scheme, double size) {
    return FLINT_MAX(bits_to_hold(size) - value_bits(scheme) / 2, 0);
}

/* A shift drops this much on average. */
static double bias_of_shift(int count) {
    return count > 0 ? (power_of_two(count) - 1) / 2 : 0;
}

static Rows new_rows(Scheme *scheme, Numeral variable, size_t count) {
    return (Rows){add_step(scheme, "t", variable), allocate(count, sizeof(Row)), count};
}

static Rows add_one_row(Scheme *scheme, const Fold *fold, RowsKind kind) {
    const Bounds inputs = fold->u.values;
    const double centre = kind == ROWS_CENTRED ? rint((inputs.low + inputs.high) / 2) : 0;
    const int dropped = bits_to_drop(scheme, greater(centre - inputs.low, inputs.high - centre));
    const double half = dropped > 0 && kind != ROWS_FROM_ZERO ? power_of_two(dropped - 1) : 0;
    const Rows rows = new_rows(
        scheme, shifted(sum_of(fold->u.expression, whole_numeral(half - centre)), dropped), 1);
    *rows.all = kind == ROWS_OF_PARITY
                    ? (Row){{0, greatest_size(inputs)}, 0, dropped}
                    : (Row){inputs, centre - half + bias_of_shift(dropped), dropped};
    return rows;
}

static Rows add_equal_rows(Scheme *scheme, const Fold *fold, size_t pieces) {
    const Bounds inputs = fold->u.values;
    const int bits = FLINT_MAX(bits_to_hold((inputs.high - inputs.low) / (double)pieces), 1);
    const double width = power_of_two(bits);
    const int dropped = bits_to_drop(scheme, width);
    const Numeral from_first =
        add_step(scheme, "j", sum_of(fold->u.expression, whole_numeral(-inputs.low)));
    add_step(scheme, "i", shifted(from_first, bits));
    const Rows rows =
        new_rows(scheme, shifted(format_numeral("%s & %.0f", from_first.text, width - 1), dropped),
                 (size_t)((inputs.high - inputs.low) / width) + 1);
    for (size_t i = 0; i < rows.count; i++) {
        const double first = inputs.low + (double)i * width;
        rows.all[i] = (Row){{first, lesser(first + width - 1, inputs.high)},
                            first + bias_of_shift(dropped),
                            dropped};
    }
    describe(scheme,
             "The high bits pick a row of coefficients, and the low bits are the variable.");
    return rows;
}

/* A binary search shifts u up until its top bit is set. The count of shifts is the row, and 0 has a
 * row after the last. */
static Rows add_octave_rows(Scheme *scheme, const Fold *fold) {
    const Bounds inputs = fold->u.values;
    const int bits = double_exponent(inputs.high) + 1;
    const int most_shifts = bits - 1 - double_exponent(greater(inputs.low, 1));
    Numeral normal = fold->u.expression;
    Text index = {0};
    for (int step = 1 << double_exponent(FLINT_MAX(most_shifts, 1)); step > 0; step /= 2) {
        const Numeral count =
            add_step(scheme, format_numeral("k_%d", step).text,
                     product_of(format_numeral("%s < %.0f", normal.text, power_of_two(bits - step)),
                                whole_numeral(step)));
        normal = add_step(scheme, format_numeral("m_%d", step).text,
                          format_numeral("%s << %s", normal.text, count.text));
        text_printf(&index, "%s%s", index.length > 0 ? " + " : "", count.text);
    }
    const bool has_zero = inputs.low == 0;
    add_step(scheme, "i",
             has_zero
                 ? format_numeral("%s == 0 ? %d : %s", fold->u.expression.text, bits, index.data)
                 : named(index.data));
    text_clear(&index);
    const double centre = 0.75 * power_of_two(bits);
    const int dropped = bits_to_drop(scheme, centre / 3);
    const Rows rows = new_rows(scheme, shifted(sum_of(normal, whole_numeral(-centre)), dropped),
                               (size_t)most_shifts + 1 + has_zero);
    for (int i = 0; i <= most_shifts; i++)
        rows.all[i] = (Row){{greater(power_of_two(bits - 1 - i), inputs.low),
                             lesser(power_of_two(bits - i) - 1, inputs.high)},
                            ldexp(centre, -i) + bias_of_shift(dropped - i),
                            dropped - i};
    describe(scheme, "Each octave of the input has its own row of coefficients.");
    return rows;
}

Rows add_rows(Scheme *scheme, const Fold *fold, RowsKind kind, size_t pieces) {
    return kind == ROWS_EQUAL     ? add_equal_rows(scheme, fold, pieces)
           : kind == ROWS_OCTAVES ? add_octave_rows(scheme, fold)
                                  : add_one_row(scheme, fold, kind);
}
