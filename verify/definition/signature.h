/* How compiled code is called. */
#ifndef ULPSCOPE_DEFINITION_SIGNATURE_H
#define ULPSCOPE_DEFINITION_SIGNATURE_H

#include "base/number/numerics.h"
#include "definition/document.h"
#include "definition/element.h"

enum { NARROWEST_VECTOR_BYTES = 8, WIDEST_VECTOR_BYTES = 64 };

/* CALL_POINTERS gives its results through pointers, as sincos does. */
typedef enum { CALL_VALUE, CALL_POINTERS, CALL_ARRAY, CALL_IN_PLACE } CallKind;

typedef enum { ARGUMENT_OUT, ARGUMENT_IN, ARGUMENT_COUNT } ArrayArgument;

typedef struct {
    CallKind kind;
    int arity;
    Element arguments[MAX_ARITY]; /* in the order of the call; with only one, both are that */
    Element result;
    int lanes;              /* 1, or those of a vector; 0 for an array or a vector of SVE */
    Predicate predicate;    /* of a vector of SVE */
    int outputs;            /* CALL_POINTERS: 1 or 2 */
    int output;             /* which of those, from 0 */
    bool takes_references;  /* CALL_POINTERS: in place of pointers */
    ArrayArgument order[3]; /* CALL_ARRAY; CALL_IN_PLACE has two, and no ARGUMENT_IN */
} Signature;

static inline bool signature_takes_array(const Signature *signature) {
    return signature->kind == CALL_ARRAY || signature->kind == CALL_IN_PLACE;
}

/* Returns void f(out, in, n), with the same elements. */
static inline Signature signature_of_arrays(Signature like) {
    return (Signature){.kind = CALL_ARRAY,
                       .arity = like.arity,
                       .arguments = {like.arguments[0], like.arguments[1]},
                       .result = like.result,
                       .order = {ARGUMENT_OUT, ARGUMENT_IN, ARGUMENT_COUNT}};
}

/* Whether it takes vectors of SVE, whose length the processor sets. */
static inline bool signature_is_scalable(const Signature *signature) {
    return signature->kind == CALL_VALUE && signature->lanes == 0;
}

/* How many of `order` there are. */
static inline int signature_array_arguments(const Signature *signature) {
    return signature->kind == CALL_ARRAY ? 3 : signature->kind == CALL_IN_PLACE ? 2 : 0;
}

static inline int signature_extreme_size(const Signature *signature, bool is_widest) {
    int extreme = signature->result.size;
    for (int i = 0; i < MAX_ARITY; i++)
        if ((signature->arguments[i].size > extreme) == is_widest)
            extreme = signature->arguments[i].size;
    return extreme;
}

/* Returns the bytes of its widest vector, which are at most 8 for a scalar. */
static inline int signature_vector_bytes(const Signature *signature) {
    return signature->lanes * signature_extreme_size(signature, true);
}

/* The most values that any vector of the code can have. */
static inline size_t signature_most_lanes(const Signature *signature) {
    return (size_t)(WIDEST_VECTOR_BYTES / signature_extreme_size(signature, false));
}

static inline Element signature_element(const Signature *signature, const Numerics *numerics,
                                        Variable variable) {
    return signature->arguments[variable_at(numerics, variable)];
}

/* Replaces the signature's elements by those of a prototype. False unless that has its shape. */
bool take_elements_of(Signature *signature, const char *prototype);

/* Whether the elements are right for the types; and else which keys would make them so. */
bool signature_holds(const Signature *signature, const Numerics *numerics);
void suggest_types_for(Text *text, const Signature *signature, const Numerics *numerics);

/* Reads the keys `signature` and `output`. */
bool parse_signature(const Document *document, const Numerics *numerics, Signature *signature,
                     Error *error);

#endif
