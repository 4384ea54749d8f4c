#include "base/number/type.h"

#include "base/util/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <strings.h>

#define FLOATING(name, bits, precision, least_exponent, has_infinity, greatest, least_normal)      \
    {                                                                                              \
        name, FAMILY_FLOATING, bits, precision, least_exponent, has_infinity, true,                \
            !(has_infinity), -(greatest), greatest,                                                \
            (least_normal) / (double)((uint64_t)1 << ((precision)-1)), least_normal                \
    }

const NumberType float32_type = FLOATING("float32", 32, 24, -126, true, FLT_MAX, FLT_MIN);

const NumberType int64_type = {"int64",
                               FAMILY_INTEGER,
                               64,
                               65,
                               64,
                               .saturates = true,
                               .least = -0x1p63,
                               .greatest = 0x1.fffffffffffffp62,
                               .least_ulp = 1,
                               .least_normal = 1};

/* IEEE 754's binary formats, Google Brain's, and the two of the Open Compute Project's FP8. */
static const NumberType *const floating_types[] = {
    &(const NumberType)FLOATING("float16", 16, 11, -14, true, 65504, 0x1p-14),
    &(const NumberType)FLOATING("bfloat16", 16, 8, -126, true, 0x1.fep127, 0x1p-126),
    &float32_type,
    &(const NumberType)FLOATING("float64", 64, 53, -1022, true, DBL_MAX, DBL_MIN),
    &(const NumberType)FLOATING("e5m2", 8, 3, -14, true, 57344, 0x1p-14),
    &(const NumberType)FLOATING("e4m3", 8, 4, -6, false, 448, 0x1p-6)};

typedef struct {
    const char *name;
    bool is_signed;
    int whole_bits; /* with the sign */
    int fraction_bits;
} Layout;

static const Layout layouts[] = {
    {"q7", true, 1, 7},     {"q15", true, 1, 15},     {"q31", true, 1, 31},
    {"int8", true, 8, 0},   {"int16", true, 16, 0},   {"int32", true, 32, 0},
    {"uint8", false, 8, 0}, {"uint16", false, 16, 0}, {"uint32", false, 32, 0}};

const char *type_name_at(size_t index) {
    if (index < COUNT_OF(floating_types))
        return floating_types[index]->name;
    index -= COUNT_OF(floating_types);
    return index < COUNT_OF(layouts) ? layouts[index].name : NULL;
}

static NumberType fixed_type(Layout layout) {
    const int bits = layout.whole_bits + layout.fraction_bits;
    const double lsb = power_of_two(-layout.fraction_bits);
    const double end = power_of_two(layout.whole_bits - layout.is_signed);
    return (NumberType){.family = layout.fraction_bits > 0 ? FAMILY_FIXED : FAMILY_INTEGER,
                        .bits = bits,
                        .precision = bits + 1,
                        .least_exponent = layout.whole_bits,
                        .saturates = true,
                        .least = layout.is_signed ? -end : 0,
                        .greatest = end - lsb,
                        .least_ulp = lsb,
                        .least_normal = lsb};
}

/* One or two digits; -1 for anything else. */
static int read_count(const char **text) {
    int count = -1;
    for (int digits = 0; digits < 2 && isdigit((unsigned char)**text); digits++)
        count = (count < 0 ? 0 : 10 * count) + (*(*text)++ - '0');
    return count;
}

/* qM.N or uqM.N */
static bool read_layout(const char *name, Layout *layout) {
    layout->is_signed = tolower((unsigned char)*name) != 'u';
    name += !layout->is_signed;
    if (tolower((unsigned char)*name++) != 'q')
        return false;
    layout->whole_bits = read_count(&name);
    if (*name++ != '.')
        return false;
    layout->fraction_bits = read_count(&name);
    const int bits = layout->whole_bits + layout->fraction_bits;
    return *name == '\0' && layout->whole_bits >= layout->is_signed && layout->fraction_bits >= 0 &&
           (bits == 8 || bits == 16 || bits == 32);
}

bool type_named(const char *name, NumberType *type) {
    const size_t count = COUNT_OF(floating_types) + COUNT_OF(layouts);
    size_t index = 0;
    while (index < count && strcasecmp(name, type_name_at(index)) != 0)
        index++;
    Layout layout;
    if (index < COUNT_OF(floating_types))
        *type = *floating_types[index];
    else if (index < count)
        *type = fixed_type(layouts[index - COUNT_OF(floating_types)]);
    else if (read_layout(name, &layout))
        *type = fixed_type(layout);
    else
        return false;
    snprintf(type->name, sizeof type->name, "%s", name);
    return true;
}

bool same_values(const NumberType *a, const NumberType *b) {
    return a->precision == b->precision && a->least == b->least && a->greatest == b->greatest;
}

bool same_type(const NumberType *a, const NumberType *b) {
    return same_values(a, b) && a->saturates == b->saturates;
}

static uint64_t low_bits(int count) {
    return UINT64_MAX >> (64 - count);
}

static double floating_size(const NumberType *type, uint64_t bits) {
    const int fraction_bits = type->precision - 1;
    const uint64_t fraction = bits & low_bits(fraction_bits);
    const int field = (int)(bits >> fraction_bits);
    const bool is_top_field = (bits | low_bits(fraction_bits)) == low_bits(type->bits - 1);
    if (type->has_infinity ? is_top_field : bits == low_bits(type->bits - 1))
        return double_from_bits(double_bits(INFINITY) |
                                fraction << (DOUBLE_FRACTION_BITS - fraction_bits));
    if (field == 0)
        return (double)fraction * type->least_ulp;
    return (double)(fraction | (uint64_t)1 << fraction_bits) * type->least_ulp *
           power_of_two(field - 1);
}

double type_value(const NumberType *type, uint64_t bits) {
    if (type_is_float64(type))
        return double_from_bits(bits);
    const uint64_t sign = bits & (uint64_t)1 << (type->bits - 1);
    const uint64_t rest = bits & low_bits(type->bits - 1);
    if (type_is_floating(type))
        return copysign(floating_size(type, rest), sign != 0 ? -1 : 1);
    return (double)((int64_t)rest + (type->least < 0 ? -1 : 1) * (int64_t)sign) * type->least_ulp;
}

static uint64_t nonfinite_bits(const NumberType *type, double value) {
    const int fraction_bits = type->precision - 1;
    if (!type->has_infinity)
        return low_bits(type->bits - 1);
    const uint64_t fraction =
        double_bits(value) >> (DOUBLE_FRACTION_BITS - fraction_bits) & low_bits(fraction_bits);
    return (low_bits(type->bits - 1) ^ low_bits(fraction_bits)) | fraction;
}

uint64_t type_bits(const NumberType *type, double value) {
    if (type_is_float64(type))
        return double_bits(value);
    if (!type_is_floating(type))
        return (uint64_t)type_rank(type, value) & low_bits(type->bits);
    const uint64_t sign = (uint64_t)(signbit(value) != 0) << (type->bits - 1);
    return sign |
           (isfinite(value) ? (uint64_t)type_rank(type, fabs(value)) : nonfinite_bits(type, value));
}

int64_t type_rank(const NumberType *type, double value) {
    const double size = fabs(value);
    if (!type_is_floating(type) || size < type->least_normal)
        return (int64_t)(value / type->least_ulp);
    /* The same fields as a double's, but shorter and with another bias. */
    const uint64_t from_least_normal = double_bits(size) - double_bits(type->least_normal);
    const int64_t rank = (int64_t)(from_least_normal >> (DBL_MANT_DIG - type->precision)) +
                         ((int64_t)1 << (type->precision - 1));
    return value < 0 ? -rank : rank;
}

double type_ulp(const NumberType *type, double value) {
    const int exponent = type_ulp_exponent(type, double_exponent(value));
    return exponent >= DBL_MIN_EXP ? power_of_two(exponent) : ldexp(1, exponent);
}

uint64_t type_steps(const NumberType *type, double a, double b) {
    return (uint64_t)type_rank(type, greater(a, b)) - (uint64_t)type_rank(type, lesser(a, b));
}

static double round_to_whole(double value, Rounding rounding) {
    return rounding == ROUND_NEAREST ? rint(value)
           : rounding == ROUND_ZERO  ? trunc(value)
           : rounding == ROUND_UP    ? ceil(value)
                                     : floor(value);
}

Rounded type_round(const NumberType *type, double value, Rounding rounding) {
    if (isnan(value))
        return (Rounded){type->has_nan ? NAN : 0, false};
    if (type_is_float64(type) || (isinf(value) && type->has_infinity && !type->saturates))
        return (Rounded){value, false};
    const double ulp = type_ulp(type, value);
    const double whole = round_to_whole(value / ulp, rounding) * ulp;
    if (whole >= type->least && whole <= type->greatest)
        return (Rounded){type_is_floating(type) ? whole : whole + 0.0, false};
    const bool goes_outward =
        rounding == ROUND_NEAREST || rounding == (value > 0 ? ROUND_UP : ROUND_DOWN);
    if (!type->saturates && (goes_outward || isinf(value)))
        return (Rounded){copysign(type->has_infinity ? INFINITY : NAN, value), true};
    return (Rounded){value > 0 ? type->greatest : type->least, true};
}
