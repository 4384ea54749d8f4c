#include "tools/fit/pieces.h"

#include "tools/fit/zeros.h"

enum { PRECISION = 256, INDEX_DIGITS = 22 /* which move no joint by a double */ };

/* index = (x - start) factor. */
typedef struct {
    double start; /* these two as the arithmetic has them */
    double factor;
    bool is_exact; /* for every input */
    Numeral size_of_start;
    Numeral factor_text;
} Index;

static Numeral numeral_of(const arf_t number) {
    MPFR_DECL_INIT(value, PRECISION);
    arf_get_mpfr(value, number, MPFR_RNDN);
    mpfr_abs(value, value, MPFR_RNDN);
    Numeral numeral;
    mpfr_snprintf(numeral.text, sizeof numeral.text, "%.*Rg", INDEX_DIGITS, value);
    return numeral;
}

static Index table_index_for(const Problem *problem) {
    const Spec *spec = problem->spec;
    arf_t start;
    arf_t factor;
    arf_init(start);
    arf_init(factor);
    piece_start(start, problem, 0, PRECISION);
    piece_start(factor, problem, problem->piece_count, PRECISION);
    arf_sub(factor, factor, start, PRECISION, ARF_RND_NEAR);
    arf_ui_div(factor, problem->piece_count, factor, PRECISION, ARF_RND_NEAR);
    Index index = {.start = to_arithmetic(problem, arf_get_d(start, ARF_RND_NEAR)),
                   .factor = to_arithmetic(problem, arf_get_d(factor, ARF_RND_NEAR)),
                   .size_of_start = numeral_of(start),
                   .factor_text = numeral_of(factor)};
    /* x - start is a multiple of x's ULP and is no larger than x, if start is such a multiple too.
     */
    const double widest_ulp = type_ulp(&spec->numerics.input, spec->interval.greatest);
    index.is_exact = arf_bits(factor) == 1 && arf_equal_d(factor, index.factor) &&
                     arf_equal_d(start, index.start) && index.start >= 0 &&
                     fmod(index.start, widest_ulp) == 0 && 1 / index.factor >= widest_ulp &&
                     arithmetic_of(problem)->precision >= spec->numerics.input.precision;
    arf_clear(factor);
    arf_clear(start);
    return index;
}

bool variable_is_fraction(const Problem *pieces) {
    const Index index = table_index_for(pieces);
    bool is_fraction = index.is_exact;
    for (size_t i = 0; i < pieces->piece_count; i++)
        is_fraction &= pieces[i].centre == index.start + (double)i / index.factor;
    return is_fraction;
}

void cut_into_pieces(Problem *pieces, const Problem *whole) {
    arf_t start;
    arf_init(start);
    for (size_t i = 0; i < whole->piece_count; i++) {
        Problem *piece = &pieces[i];
        *piece = *whole;
        piece->piece = i;
        piece_start(start, whole, i, PRECISION);
        piece->centre = to_arithmetic(whole, arf_get_d(start, ARF_RND_NEAR));
        const double zero = whole->metric != METRIC_ABS ? first_zero(piece) : NAN;
        piece->centre = isnan(zero) ? piece->centre : zero;
    }
    arf_clear(start);
    const int zoom_bits =
        variable_is_fraction(pieces) ? double_exponent(table_index_for(whole).factor) : 0;
    for (size_t i = 0; i < whole->piece_count; i++)
        pieces[i].zoom_bits = zoom_bits;
}

void write_index(Text *text, const Problem *problem) {
    const Index index = table_index_for(problem);
    const bool has_factor = strcmp(index.factor_text.text, "1") != 0;
    if (strcmp(index.size_of_start.text, "0") == 0)
        text_append(text, "x");
    else
        text_printf(text, has_factor ? "(x %c %s)" : "x %c %s", signbit(index.start) ? '+' : '-',
                    index.size_of_start.text);
    if (has_factor)
        text_printf(text, "*%s", index.factor_text.text);
}

/* Bisects, since the index never falls. */
static Ordinal first_input(const Problem *problem, const Index *index, size_t piece) {
    Stretch open = problem->spec->interval.ordinals;
    if (piece == 0 || piece == problem->piece_count)
        return piece == 0 ? open.first : open.end;
    while (open.first < open.end) {
        const Ordinal middle = stretch_at(open, stretch_size(open) / 2);
        const double x = to_arithmetic(problem, value_at(&problem->spec->numerics.input, middle));
        if (to_arithmetic(problem, to_arithmetic(problem, x - index->start) * index->factor) >=
            (double)piece)
            open.end = middle;
        else
            open.first = middle + 1;
    }
    return open.first;
}

Stretch piece_inputs(const Problem *piece) {
    const Index index = table_index_for(piece);
    return (Stretch){first_input(piece, &index, piece->piece),
                     first_input(piece, &index, piece->piece + 1)};
}
