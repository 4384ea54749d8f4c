/* Reads a C prototype, as far as is needed to call it. */
#ifndef ULPSCOPE_DEFINITION_PROTOTYPE_H
#define ULPSCOPE_DEFINITION_PROTOTYPE_H

#include "definition/element.h"

typedef enum { PART_UNKNOWN, PART_VOID, PART_VALUE, PART_POINTER, PART_CONST_POINTER } PartKind;

/* The result, or a parameter. */
typedef struct {
    PartKind kind;
    Element element;  /* its size is 0 in a vector of any integers, such as __m128i */
    int vector_bytes; /* 0 for a scalar */
    bool is_scalable; /* a vector of SVE, whose bytes are 0 too */
    bool reads_as_count;
    bool reads_as_input;
} Part;

static inline bool same_part(const Part *a, const Part *b) {
    return a->kind == b->kind && same_element(a->element, b->element) &&
           a->vector_bytes == b->vector_bytes && a->is_scalable == b->is_scalable;
}

enum { MAX_PARTS = 5 };

typedef struct {
    Part parts[MAX_PARTS];
    int count;           /* more than MAX_PARTS if there are too many */
    Predicate predicate; /* it is not among the parts */
    /* The name of a kind of number in it that no type stands for, or NULL. */
    const char *unsupported;
} Prototype;

#define ADVICE_ON_UNSUPPORTED                                                                      \
    "To measure its result once that is rounded to a supported type, give a C expression in x as " \
    "'call'"

Prototype read_prototype(const char *text);

#endif
