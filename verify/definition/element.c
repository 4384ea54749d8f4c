#include "definition/element.h"

#include "base/util/memory.h"

static const struct {
    Element element;
    const char *name;
    const char *type;   /* the likeliest; NULL if there is none */
    const char *others; /* that it may hold instead */
} elements[] = {{{ELEMENT_FLOATING, 2}, "_Float16", "float16", NULL},
                {{ELEMENT_FLOATING, 4}, "float", "float32", NULL},
                {{ELEMENT_FLOATING, 8}, "double", "float64", NULL},
                {{ELEMENT_FP16, 2}, "__fp16", "float16", NULL},
                {{ELEMENT_BF16, 2}, "__bf16", "bfloat16", NULL},
                {{ELEMENT_SIGNED, 1}, "int8_t", "q7", "int8 or another qM.N"},
                {{ELEMENT_SIGNED, 2}, "int16_t", "q15", "int16 or another qM.N"},
                {{ELEMENT_SIGNED, 4}, "int32_t", "q31", "int32, q16.16 or another qM.N"},
                {{ELEMENT_UNSIGNED, 1}, "uint8_t", "uint8", "e4m3, e5m2 or a uqM.N"},
                {{ELEMENT_UNSIGNED, 2},
                 "uint16_t",
                 "bfloat16",
                 "uint16, a uqM.N, or with a 'signature' float16"},
                {{ELEMENT_UNSIGNED, 4}, "uint32_t", "uint32", "a uqM.N"},
                {{ELEMENT_SIGNED, 8}, "a 64-bit integer", NULL, NULL}};

/* The last row stands for all others. */
static size_t row_of(Element element) {
    size_t row = 0;
    while (row + 1 < COUNT_OF(elements) && !same_element(elements[row].element, element))
        row++;
    return row;
}

static bool is_ieee(const NumberType *type) {
    enum { FLOAT16_PRECISION = 11 };
    return type_is_float32(type) || type_is_float64(type) ||
           (type_is_floating(type) && type->precision == FLOAT16_PRECISION);
}

Element element_for(const NumberType *type) {
    const bool is_signed = !type_is_floating(type) && type->least < 0;
    return (Element){is_ieee(type) ? ELEMENT_FLOATING
                     : is_signed   ? ELEMENT_SIGNED
                                   : ELEMENT_UNSIGNED,
                     type->bits / 8};
}

bool element_holds(Element element, const NumberType *type) {
    if (type->bits != 16 || element.size != 2 || !type_is_floating(type))
        return same_element(element, element_for(type));
    return element.kind == ELEMENT_UNSIGNED ||
           (element.kind != ELEMENT_SIGNED && (element.kind != ELEMENT_BF16) == is_ieee(type));
}

const char *element_name(Element element) {
    return elements[row_of(element)].name;
}

const char *likeliest_type(Element element) {
    return elements[row_of(element)].type;
}

static void suggest_key(Text *text, const char *key, size_t row) {
    text_printf(text, "'%s = %s'", key, elements[row].type);
    if (elements[row].others != NULL)
        text_printf(text, " (or %s)", elements[row].others);
}

void suggest_types(Text *text, Element x, Element y, Element result) {
    const size_t rows[2] = {row_of(x), row_of(result)};
    if (elements[rows[0]].type == NULL || elements[rows[1]].type == NULL ||
        likeliest_type(y) == NULL) {
        text_append(text, "No 'type' is an integer of 64 bits; give a C expression in x as 'call'");
        return;
    }
    text_append(text, "Give ");
    suggest_key(text, rows[0] == rows[1] ? "type" : "input_type", rows[0]);
    if (rows[0] != rows[1]) {
        text_append(text, " and ");
        suggest_key(text, "result_type", rows[1]);
    }
    if (same_element(x, y))
        return;
    text_append(text, " and ");
    if (element_is_integer(y))
        text_printf(text, "'type_y = %sint%d'", y.kind == ELEMENT_UNSIGNED ? "u" : "", 8 * y.size);
    else
        suggest_key(text, "type_y", row_of(y));
}
