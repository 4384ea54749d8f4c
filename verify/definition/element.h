/* The C type in which compiled code takes or gives one value. */
#ifndef ULPSCOPE_DEFINITION_ELEMENT_H
#define ULPSCOPE_DEFINITION_ELEMENT_H

#include "base/number/type.h"
#include "base/util/text.h"

typedef enum {
    ELEMENT_FLOATING, /* _Float16, float or double */
    ELEMENT_FP16,     /* Arm's __fp16 */
    ELEMENT_BF16,     /* __bf16 */
    ELEMENT_SIGNED,
    ELEMENT_UNSIGNED
} ElementKind;

typedef struct {
    ElementKind kind;
    int size;
} Element;

/* Where the parameters have the svbool_t of SVE. */
typedef enum { PREDICATE_NONE, PREDICATE_FIRST, PREDICATE_LAST } Predicate;

static inline bool element_is_integer(Element element) {
    return element.kind >= ELEMENT_SIGNED;
}

static inline bool same_element(Element a, Element b) {
    return a.kind == b.kind && a.size == b.size;
}

/* The usual one for a type. */
Element element_for(const NumberType *type);
/* The usual one, or another that has the same bits. */
bool element_holds(Element element, const NumberType *type);

/* "int16_t". */
const char *element_name(Element element);

/* The name of the type that it most likely holds; NULL if there is none. */
const char *likeliest_type(Element element);

/* Appends "Give 'type = q15' (or ...)", for a function with these elements. */
void suggest_types(Text *text, Element x, Element y, Element result);

#endif
