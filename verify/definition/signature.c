#include "definition/signature.h"

#include "base/util/memory.h"
#include "definition/prototype.h"

#include <strings.h>

/* A letter for the result, and then one for each parameter: v void or a status, f a value, p a
 * pointer, c a pointer to const, and n a count. The first row that fits is taken. */
typedef struct {
    const char *letters;
    const char *name;
    int input; /* the parts that have the two types */
    int result;
    Signature signature;
} Shape;

#define ARRAY(a, b, c)                                                                             \
    {                                                                                              \
        .kind = CALL_ARRAY, .order = { ARGUMENT_##a, ARGUMENT_##b, ARGUMENT_##c }                  \
    }
#define IN_PLACE(a, b)                                                                             \
    {                                                                                              \
        .kind = CALL_IN_PLACE, .order = { ARGUMENT_##a, ARGUMENT_##b }                             \
    }

static const Shape shapes[] = {{"ff", "scalar", 1, 0, {.kind = CALL_VALUE}},
                               {"vfpp", "sincos", 1, 2, {.kind = CALL_POINTERS, .outputs = 2}},
                               {"vpcn", "array", 2, 1, ARRAY(OUT, IN, COUNT)},
                               {"vcpn", NULL, 1, 2, ARRAY(IN, OUT, COUNT)},
                               {"vppn", NULL, 2, 1, ARRAY(OUT, IN, COUNT)},
                               {"vncp", NULL, 2, 3, ARRAY(COUNT, IN, OUT)},
                               {"vnpc", NULL, 3, 2, ARRAY(COUNT, OUT, IN)},
                               {"vpn", "inplace", 1, 1, IN_PLACE(OUT, COUNT)},
                               {"vnp", NULL, 2, 2, IN_PLACE(COUNT, OUT)},
                               {"vfp", NULL, 1, 2, {.kind = CALL_POINTERS, .outputs = 1}}};

static bool is_scalar_integer(const Part *part) {
    return part->kind == PART_VALUE && part->vector_bytes == 0 && !part->is_scalable &&
           element_is_integer(part->element);
}

static bool part_fits(const Part *part, char letter) {
    const bool is_status = part->kind == PART_UNKNOWN ||
                           (is_scalar_integer(part) && part->element.size == (int)sizeof(int));
    return letter == 'v'   ? part->kind == PART_VOID || is_status
           : letter == 'f' ? part->kind == PART_VALUE
           : letter == 'p' ? part->kind == PART_POINTER
           : letter == 'c' ? part->kind == PART_CONST_POINTER
                           : is_scalar_integer(part);
}

/* Whether a parameter and the one before it can be the two arguments. Of three pointers that are
 * alike, the middle one is an input whichever end the result has. */
static bool follows_first_argument(const Part *part, int index, const Element *expected) {
    if (part->kind != part[-1].kind)
        return false;
    if (part->kind != PART_POINTER)
        return part->kind == PART_CONST_POINTER || (part->kind == PART_VALUE && index == 2);
    return same_element(expected[0], expected[1]) ? same_part(part - 1, part)
                                                  : same_element(part[-1].element, expected[0]) &&
                                                        same_element(part->element, expected[1]);
}

/* Leaves the prototype of one argument. False if it has no second. */
static bool drop_second_argument(Prototype *prototype, const Signature *signature, Part *second) {
    for (int i = 2; i < prototype->count && prototype->count <= MAX_PARTS; i++) {
        Part *part = &prototype->parts[i];
        if (!follows_first_argument(part, i, signature->arguments))
            continue;
        *second = *part;
        memmove(part, part + 1, (size_t)(--prototype->count - i) * sizeof *part);
        return true;
    }
    return false;
}

/* `input` is the element that the type leads one to expect. */
static const Shape *find_shape(Prototype *prototype, Element input) {
    Part *first = &prototype->parts[1];
    /* Without const, only the names can say that the input comes first. */
    if (prototype->count == 4 && first->kind == PART_POINTER && first->reads_as_input &&
        prototype->parts[2].kind == PART_POINTER)
        first->kind = PART_CONST_POINTER;
    const bool first_is_input = !first->reads_as_count && first->element.size == input.size &&
                                !same_element(input, element_for(&float32_type));
    for (const Shape *shape = shapes; shape < shapes + COUNT_OF(shapes); shape++) {
        bool fits = (int)strlen(shape->letters) == prototype->count &&
                    !(strcmp(shape->letters, "vnp") == 0 && first_is_input);
        for (int i = 0; fits && i < prototype->count; i++)
            fits = part_fits(&prototype->parts[i], shape->letters[i]);
        if (fits)
            return shape;
    }
    return NULL;
}

static bool is_of_shape(const Signature *signature, const Shape *shape) {
    return signature->kind == shape->signature.kind &&
           signature->outputs == shape->signature.outputs &&
           memcmp(signature->order, shape->signature.order, sizeof signature->order) == 0;
}

bool take_elements_of(Signature *signature, const char *text) {
    Prototype prototype = read_prototype(text);
    Part second = {0};
    if (signature->arity == 2 && !drop_second_argument(&prototype, signature, &second))
        return false;
    const Shape *shape = shapes;
    while (!is_of_shape(signature, shape))
        shape++;
    if ((int)strlen(shape->letters) != prototype.count)
        return false;
    const Part *in = &prototype.parts[shape->input];
    const Part *out = &prototype.parts[shape->result];
    signature->arguments[0] = in->element;
    signature->arguments[1] = signature->arity == 2 ? second.element : in->element;
    signature->result = out->element;
    const bool is_pointer[2] = {in->kind >= PART_POINTER, out->kind >= PART_POINTER};
    return in->kind >= PART_VALUE && out->kind >= PART_VALUE &&
           is_pointer[0] == signature_takes_array(signature) &&
           is_pointer[1] == (signature->kind != CALL_VALUE);
}

static void take_shape(Signature *signature, const Shape *shape) {
    const Signature given = *signature;
    *signature = shape->signature;
    signature->arity = given.arity;
    memcpy(signature->arguments, given.arguments, sizeof given.arguments);
    signature->result = given.result;
}

/* scalar, array, sve and so on; simd8 or sincos8 for a vector of 8. */
static bool read_short_name(const char *name, Signature *signature) {
    if (strcasecmp(name, "sve") == 0) {
        signature->lanes = 0;
        signature->predicate = PREDICATE_LAST;
        return true;
    }
    const size_t letters = strcspn(name, "0123456789");
    char *end;
    const long lanes = strtol(name + letters, &end, 10);
    const bool is_vector = *end == '\0' && lanes > 1 && lanes <= WIDEST_VECTOR_BYTES;
    for (const Shape *shape = shapes; shape < shapes + COUNT_OF(shapes); shape++) {
        const char *stem = is_vector && shape == shapes ? "simd" : shape->name;
        if (stem == NULL || strncasecmp(name, stem, letters) != 0 ||
            strlen(stem) != (is_vector ? letters : strlen(name)) ||
            (is_vector && signature_takes_array(&shape->signature)))
            continue;
        take_shape(signature, shape);
        signature->lanes = signature_takes_array(signature) ? 0 : is_vector ? (int)lanes : 1;
        return true;
    }
    return false;
}

/* Returns the lanes. A vector of any integers holds the type's bits. */
static int take_part(const Part *part, Element *element) {
    if (part->element.size > 0)
        *element = part->element;
    else if (!element_is_integer(*element))
        element->kind = ELEMENT_UNSIGNED;
    return part->is_scalable ? 0 : part->vector_bytes > 0 ? part->vector_bytes / element->size : 1;
}

static bool refuse_for_two(const Entry *entry, Error *error) {
    return FAIL_AT(
        error, entry, 0,
        "the reference has x and y, and this is no signature of two arguments. The known ones are "
        "T f(T, T), the same with vectors, and void f(T *out, const T *a, const T *b, size_t n) in "
        "any usual order. For any other, give a C expression in x and y as 'call'");
}

static bool is_sve_throughout_or_nowhere(const Prototype *prototype, const Shape *shape,
                                         const Part *second) {
    const bool is_input = prototype->parts[shape->input].is_scalable;
    const bool is_result = prototype->parts[shape->result].is_scalable;
    if (!is_input)
        return !is_result && !second->is_scalable && prototype->predicate == PREDICATE_NONE;
    return is_result && shape->signature.kind == CALL_VALUE &&
           (second->is_scalable || second->kind == PART_UNKNOWN);
}

static bool read_full_prototype(const Entry *entry, Signature *signature, Error *error) {
    Prototype prototype = read_prototype(entry->value);
    if (prototype.unsupported != NULL)
        return FAIL_AT(error, entry, 0, "%s is not supported. " ADVICE_ON_UNSUPPORTED,
                       prototype.unsupported);
    Prototype shorter = prototype;
    Part second = {0};
    const bool has_two = drop_second_argument(&shorter, signature, &second) &&
                         find_shape(&shorter, signature->arguments[0]) != NULL;
    if (signature->arity == 2 && !has_two)
        return refuse_for_two(entry, error);
    prototype = signature->arity == 2 ? shorter : prototype;
    const Shape *shape = find_shape(&prototype, signature->arguments[0]);
    if (shape == NULL && has_two)
        return FAIL_AT(
            error, entry, 0,
            "unknown signature for a reference without y: this signature has two arguments");
    Signature found = *signature;
    if (shape != NULL) {
        take_shape(&found, shape);
        found.lanes = take_part(&prototype.parts[shape->input], &found.arguments[0]);
    }
    found.predicate = prototype.predicate;
    if (shape != NULL && !is_sve_throughout_or_nowhere(&prototype, shape, &second))
        return FAIL_AT(error, entry, 0,
                       "the known signatures of SVE have only its vectors, with an svbool_t first, "
                       "last or not at all, as in svfloat32_t f(svfloat32_t, svbool_t). For any "
                       "other, give 'signature = sve' and a C expression in x and pg as 'call'");
    if (shape == NULL || (signature_takes_array(&found) && found.lanes > 1))
        return FAIL_AT(
            error, entry, 0,
            "unknown signature. With T for float, int16_t or the like, the known ones are T f(T), "
            "void f(T, T *) and void f(T, T *, T *), the same with vectors such as __m128, "
            "__m256i or float32x4_t, void f(T *out, const T *in, size_t n) and void f(T *data, "
            "size_t n). For any other, give a C expression in x as 'call'");
    const int second_lanes =
        take_part(found.arity == 2 ? &second : &prototype.parts[shape->input], &found.arguments[1]);
    if (second_lanes != found.lanes)
        return FAIL_AT(error, entry, 0,
                       "with these types the arguments have %d and %d lanes; give the right "
                       "'type_y', or a C expression in x and y as 'call'",
                       found.lanes, second_lanes);
    const int result_lanes = take_part(&prototype.parts[shape->result], &found.result);
    if (result_lanes != found.lanes)
        return FAIL_AT(error, entry, 0,
                       "with these types the input has %d lanes and the result %d; give the "
                       "right 'type', or a C expression in x as 'call'",
                       found.lanes, result_lanes);
    found.lanes = signature_takes_array(&found) ? 0 : found.lanes;
    found.takes_references = strchr(entry->value, '&') != NULL;
    *signature = found;
    return true;
}

static bool is_vector_size(int bytes) {
    return bytes >= NARROWEST_VECTOR_BYTES && bytes <= WIDEST_VECTOR_BYTES &&
           (bytes & (bytes - 1)) == 0;
}

/* Returns the first type that its element does not hold, and sets that element; or NULL. */
static const NumberType *find_misfit(const Signature *signature, const Numerics *numerics,
                                     Element *element) {
    for (Variable variable = 0; variable < numerics->arity; variable++) {
        *element = signature_element(signature, numerics, variable);
        if (!element_holds(*element, &numerics->arguments[variable]))
            return &numerics->arguments[variable];
    }
    *element = signature->result;
    return element_holds(*element, &numerics->result) ? NULL : &numerics->result;
}

bool signature_holds(const Signature *signature, const Numerics *numerics) {
    return find_misfit(signature, numerics, &(Element){0}) == NULL;
}

void suggest_types_for(Text *text, const Signature *signature, const Numerics *numerics) {
    suggest_types(text, signature_element(signature, numerics, VARIABLE_X),
                  signature_element(signature, numerics, VARIABLE_Y), signature->result);
}

static bool check_elements(const Entry *entry, const Numerics *numerics, const Signature *signature,
                           Error *error) {
    Element element;
    const NumberType *misfit = find_misfit(signature, numerics, &element);
    if (misfit != NULL) {
        Text advice = {0};
        suggest_types_for(&advice, signature, numerics);
        entry_error(error, entry, 0, "this signature has %s where the type is %s. %s",
                    element_name(element), misfit->name, advice.data);
        text_clear(&advice);
        return false;
    }
    if (signature->kind == CALL_IN_PLACE && signature->arity == 2)
        return refuse_for_two(entry, error);
    if (signature->kind == CALL_IN_PLACE && signature->arguments[0].size != signature->result.size)
        return FAIL_AT(error, entry, 0, "in place, the input and the result have the same size");
    if (signature_is_scalable(signature) &&
        signature_extreme_size(signature, true) != signature_extreme_size(signature, false))
        return FAIL_AT(error, entry, 0, "in SVE, the arguments and the result have the same size");
    return signature->lanes <= 1 ||
           (is_vector_size(signature_vector_bytes(signature)) &&
            is_vector_size(signature->lanes * signature_extreme_size(signature, false))) ||
           FAIL_AT(error, entry, 0, "%d lanes of this type are no vector of 8, 16, 32 or 64 bytes",
                   signature->lanes);
}

static bool parse_output(const Entry *entry, Signature *signature, Error *error) {
    static const char *const names[] = {"1", "2", "sin", "cos", "first", "second"};
    if (signature->outputs != 2)
        return FAIL_AT(error, entry, AT_KEY,
                       "'output' goes with the signature void f(float, float *, float *), or the "
                       "same with vectors");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        if (strcasecmp(entry->value, names[i]) == 0) {
            signature->output = (int)(i % 2);
            return true;
        }
    }
    return FAIL_AT(error, entry, 0, "'output' is 1 (or sin) or 2 (or cos)");
}

bool parse_signature(const Document *document, const Numerics *numerics, Signature *signature,
                     Error *error) {
    *signature = (Signature){.kind = CALL_VALUE,
                             .arity = (int)numerics->arity,
                             .lanes = 1,
                             .arguments = {element_for(argument_type(numerics, 0)),
                                           element_for(argument_type(numerics, 1))},
                             .result = element_for(&numerics->result)};
    const Entry *prototype = document_find(document, SECTION_TOP, "signature");
    const Entry *output = document_find(document, SECTION_TOP, "output");
    if (prototype != NULL && !((read_short_name(prototype->value, signature) ||
                                read_full_prototype(prototype, signature, error)) &&
                               check_elements(prototype, numerics, signature, error)))
        return false;
    if (signature->kind == CALL_POINTERS && document_find(document, SECTION_TOP, "call") != NULL)
        return FAIL_AT(error, prototype, 0,
                       "a 'call' has one result, so its signature is that of a function of one "
                       "result, such as __m128 f(__m128)");
    const char *first_end = prototype != NULL ? strpbrk(prototype->value, "&,") : NULL;
    if (first_end != NULL && *first_end == '&' && !signature_takes_array(signature) &&
        document_find(document, SECTION_TOP, "source") == NULL)
        return FAIL_AT(
            error, prototype, 0,
            "an input that is passed by reference needs the function's header as 'source'");
    if (output != NULL)
        return parse_output(output, signature, error);
    return signature->outputs != 2 ||
           FAIL_AT(error, prototype, 0,
                   "this signature has two results; choose one with 'output = 1' or 'output = 2'");
}
