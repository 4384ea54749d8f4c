#include "definition/prototype.h"

#include "base/util/memory.h"

#include <ctype.h>
#include <stdio.h>

/* Whether any identifier in the text is one of the words. */
static bool mentions(const char *text, const char *words) {
    for (size_t length; *text != '\0'; text += length + (length == 0)) {
        for (length = 0; isalnum((unsigned char)text[length]) || text[length] == '_';)
            length++;
        if (is_one_of_bytes(text, length, words))
            return true;
    }
    return false;
}

/* The first row that has a word of the text decides, so that a parameter's name does not. */
static const struct {
    const char *words;
    Element element;
    int vector_bytes;
} types[] = {{"float float32_t", {ELEMENT_FLOATING, 4}, 0},
             {"double float64_t", {ELEMENT_FLOATING, 8}, 0},
             {"_Float16", {ELEMENT_FLOATING, 2}, 0},
             {"__fp16 float16_t", {ELEMENT_FP16, 2}, 0},
             {"__bf16 bfloat16_t", {ELEMENT_BF16, 2}, 0},
             {"int8_t q7_t char", {ELEMENT_SIGNED, 1}, 0},
             {"uint8_t", {ELEMENT_UNSIGNED, 1}, 0},
             {"int16_t q15_t short", {ELEMENT_SIGNED, 2}, 0},
             {"uint16_t", {ELEMENT_UNSIGNED, 2}, 0},
             {"size_t ssize_t ptrdiff_t long int64_t uint64_t", {ELEMENT_SIGNED, 8}, 0},
             {"int32_t q31_t fix16_t int unsigned", {ELEMENT_SIGNED, 4}, 0},
             {"uint32_t", {ELEMENT_UNSIGNED, 4}, 0},
             {"__m128 float4 v4sf", {ELEMENT_FLOATING, 4}, 16},
             {"__m256 float8 v8sf", {ELEMENT_FLOATING, 4}, 32},
             {"__m512 float16 v16sf", {ELEMENT_FLOATING, 4}, 64},
             {"__m128d double2 v2df", {ELEMENT_FLOATING, 8}, 16},
             {"__m256d double4 v4df", {ELEMENT_FLOATING, 8}, 32},
             {"__m512d double8 v8df", {ELEMENT_FLOATING, 8}, 64},
             {"__m128h", {ELEMENT_FLOATING, 2}, 16},
             {"__m256h", {ELEMENT_FLOATING, 2}, 32},
             {"__m512h", {ELEMENT_FLOATING, 2}, 64},
             {"__m128i __m128bh", {ELEMENT_UNSIGNED, 0}, 16},
             {"__m256i __m256bh", {ELEMENT_UNSIGNED, 0}, 32},
             {"__m512i __m512bh", {ELEMENT_UNSIGNED, 0}, 64}};

/* NEON names a vector after its element: int16x8_t has eight of int16_t. */
static bool read_neon_vector(const char *text, Part *part) {
    for (size_t row = 0; row < COUNT_OF(types); row++) {
        for (const char *end = strchr(text, 'x'); end != NULL; end = strchr(end + 1, 'x')) {
            const char *start = end;
            while (start > text && isalnum((unsigned char)start[-1]))
                start--;
            char *rest;
            const long lanes = strtol(end + 1, &rest, 10);
            char *name = format_string("%.*s_t", (int)(end - start), start);
            const bool is_it = starts_with(rest, "_t") && lanes > 1 && lanes <= 16 &&
                               mentions(name, types[row].words);
            free(name);
            if (is_it) {
                part->element = types[row].element;
                part->vector_bytes = (int)lanes * part->element.size;
                return true;
            }
        }
    }
    return false;
}

/* So does SVE: svint16_t has as many of int16_t as the processor's vectors hold. */
static bool read_scalable_vector(const char *text, Part *part) {
    const char *start = text;
    while ((start = strstr(start, "sv")) != NULL && start > text &&
           isalnum((unsigned char)start[-1]))
        start++;
    if (start == NULL)
        return false;
    char *name = copy_substring(start + strlen("sv"), strcspn(start + strlen("sv"), " \t*&["));
    for (size_t row = 0; row < COUNT_OF(types) && !part->is_scalable; row++) {
        part->is_scalable = ends_with(name, "_t") && is_one_of(name, types[row].words);
        part->element = part->is_scalable ? types[row].element : part->element;
    }
    free(name);
    return part->is_scalable;
}

static bool read_type(const char *text, Part *part) {
    for (size_t row = 0; row < COUNT_OF(types); row++) {
        if (!mentions(text, types[row].words))
            continue;
        part->element = types[row].element;
        part->vector_bytes = types[row].vector_bytes;
        if (part->element.kind == ELEMENT_SIGNED && mentions(text, "unsigned"))
            part->element.kind = ELEMENT_UNSIGNED;
        return true;
    }
    return read_neon_vector(text, part) || read_scalable_vector(text, part);
}

static Part read_part(const char *start, size_t length) {
    char *text = copy_substring(start, length);
    Part part = {.reads_as_count = mentions(text, "n count len length size blockSize"),
                 .reads_as_input = mentions(text, "in input src source x pSrc")};
    const bool is_const = mentions(text, "const");
    /* A reference to a constant is called as a value is. */
    const bool is_pointer = strpbrk(text, is_const ? "*[" : "*[&") != NULL;
    if (read_type(text, &part))
        part.kind = !is_pointer ? PART_VALUE : is_const ? PART_CONST_POINTER : PART_POINTER;
    else if (mentions(text, "void") && !is_pointer)
        part.kind = PART_VOID;
    free(text);
    return part;
}

static const char *unsupported_in(const char *start, size_t length) {
    char *text = copy_substring(start, length);
    const char *name =
        mentions(text, "_Complex __complex__ complex") && mentions(text, "float double _Float16")
            ? "a complex number"
        : mentions(text, "long") && mentions(text, "double") ? "long double"
        : mentions(text, "__float80 __float128 __ibm128 __ieee128 _Float64x _Float128 float128_t")
            ? "a float of more than 64 bits"
        : mentions(text, "_Decimal32 _Decimal64 _Decimal128") ? "a decimal float"
        : mentions(text, "__int128 __int128_t __uint128_t")   ? "a 128-bit integer"
                                                              : NULL;
    free(text);
    return name;
}

static bool is_predicate(const char *start, size_t length) {
    char *text = copy_substring(start, length);
    const bool is = mentions(text, "svbool_t");
    free(text);
    return is;
}

Prototype read_prototype(const char *text) {
    Prototype prototype = {0};
    const char *next = text;
    for (const char *stops = "("; *next != '\0' && *next != ')'; stops = ",)") {
        next += prototype.count > 0;
        const size_t length = strcspn(next, stops);
        if (prototype.count > 0 && prototype.predicate == PREDICATE_NONE &&
            (prototype.count == 1 || next[length] != ',') && is_predicate(next, length)) {
            prototype.predicate = prototype.count == 1 ? PREDICATE_FIRST : PREDICATE_LAST;
            next += length;
            continue;
        }
        if (prototype.count < MAX_PARTS)
            prototype.parts[prototype.count] = read_part(next, length);
        if (prototype.unsupported == NULL)
            prototype.unsupported = unsupported_in(next, length);
        prototype.count++;
        next += length;
    }
    return prototype;
}
