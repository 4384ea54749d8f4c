#include "base/number/ordinal.h"

#include <math.h>

static uint64_t sign_bit_of(const NumberType *type) {
    return (uint64_t)1 << (type->bits - 1);
}

Ordinal ordinal_of(const NumberType *type, double value) {
    const Ordinal zero = ordinal_of_zero(type);
    if (!type_is_floating(type))
        return zero + type_rank(type, value);
    const Ordinal size = (Ordinal)(type_bits(type, value) & (sign_bit_of(type) - 1));
    const Ordinal kept = earlier(size, all_ordinals(type).end - 1 - zero);
    return signbit(value) ? zero - 1 - kept : zero + kept;
}

uint64_t bits_at(const NumberType *type, Ordinal ordinal) {
    const Ordinal zero = ordinal_of_zero(type);
    return type_is_floating(type) && ordinal < zero
               ? (uint64_t)(zero - 1 - ordinal) | sign_bit_of(type)
               : (uint64_t)(ordinal ^ zero);
}

static Ordinal floating_binade_size(const NumberType *type) {
    return (Ordinal)1 << (type->precision - 1);
}

static Ordinal power_below(Ordinal size) {
    return (Ordinal)1 << (63 - __builtin_clzll((uint64_t)size));
}

Ordinal binade_end(const NumberType *type, Ordinal ordinal) {
    if (type_is_floating(type))
        return earlier(ordinal | (floating_binade_size(type) - 1), all_ordinals(type).end - 1) + 1;
    const Ordinal zero = ordinal_of_zero(type);
    const Ordinal raw = ordinal - zero;
    return zero + (raw == 0 ? 1 : raw > 0 ? 2 * power_below(raw) : 1 - power_below(-raw));
}

static Ordinal binade_first(const NumberType *type, Ordinal ordinal) {
    if (type_is_floating(type))
        return later(ordinal & -floating_binade_size(type), all_ordinals(type).first);
    const Ordinal zero = ordinal_of_zero(type);
    const Ordinal raw = ordinal - zero;
    return later(zero + (raw == 0 ? 0 : raw > 0 ? power_below(raw) : 1 - 2 * power_below(-raw)), 0);
}

Stretch even_stretch(const NumberType *type, Ordinal ordinal) {
    Stretch stretch = {binade_first(type, ordinal), binade_end(type, ordinal)};
    if (!type_is_floating(type))
        return stretch;
    const Ordinal zero = ordinal_of_zero(type);
    const Ordinal finite = type_rank(type, type->greatest) + 1;
    const Ordinal edges[] = {0, 1, finite, finite + type->has_infinity};
    for (size_t i = 0; i < 2 * sizeof edges / sizeof *edges; i++) {
        const Ordinal edge = zero + (i % 2 == 0 ? edges[i / 2] : -edges[i / 2]);
        stretch = stretch_overlap(stretch, edge <= ordinal ? (Stretch){edge, ORDINAL_END}
                                                           : (Stretch){ORDINAL_START, edge});
    }
    return stretch;
}

bool spans_many_binades(const NumberType *type, double low, double high) {
    if (!type_is_floating(type))
        return !(low < high);
    return !(low < high) || greater(-low, high) > 1e4 || (low > 0 && high > 1e3 * low && high > 16);
}

double binades_to(const NumberType *type, double value, bool past) {
    const Ordinal from_zero = ordinal_of(type, value) + past - ordinal_of_zero(type);
    if (type_is_floating(type))
        return (double)from_zero / (double)floating_binade_size(type);
    const double size = fabs((double)from_zero);
    const int exponent = double_exponent(greater(size, 1));
    return copysign(exponent + size / power_of_two(exponent), (double)from_zero);
}
