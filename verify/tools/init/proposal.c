#include "tools/init/proposal.h"

#include "base/system/file.h"
#include "base/util/memory.h"
#include "definition/prototype.h"
#include "evaluation/candidate/code_setup.h"
#include "tools/init/names.h"
#include "tools/init/similarity.h"

#include <ctype.h>

#define NO_SIGNATURE "a signature that is none of the usual ones; a file with 'call' can take it"

typedef struct {
    const Survey *survey;
    const Found *found;
    const MathFunction *function;
    const char *types[2]; /* of the input, and of the result */
    Element y;            /* if it is an integer beside a float; else its size is 0 */
    const char *angle;
    char *signature;
    const char *guess;
} Draft;

static bool is_fixed_point(const char *type) {
    return type[0] == 'q';
}

static void write_text(Text *text, const Draft *draft, int output) {
    char *reference = reference_of(draft->function, output, draft->angle);
    const bool is_radians = strcmp(draft->angle, "x") == 0;
    const char *interval = draft->survey->interval;
    const bool is_usual = interval == NULL && !is_fixed_point(draft->types[0]);
    const char *usual = is_radians || !takes_angle(draft->function) ? draft->function->interval
                        : strstr(draft->angle, "180") != NULL       ? "[-180, 180]"
                                                                    : "[-1, 1]";
    if (draft->guess != NULL)
        text_printf(text, "# Check this: %s.\n", draft->guess);
    text_printf(text, "reference = %s\ninterval  = %s%s\n", reference,
                is_usual           ? usual
                : interval != NULL ? interval
                                   : "all",
                is_usual ? "  # a guess: give the inputs that it is meant for, or all" : "");
    if (draft->types[0] == draft->types[1])
        text_printf(text, "type      = %s\n", draft->types[0]);
    else
        text_printf(text, "input_type  = %s\nresult_type = %s\n", draft->types[0], draft->types[1]);
    if (draft->y.size > 0)
        text_printf(text, "type_y    = %sint%d\ninterval_y = [-8, 8]  # a guess too\n",
                    draft->y.kind == ELEMENT_UNSIGNED ? "u" : "", 8 * draft->y.size);
    text_printf(text, "%ssymbol    = %s\nsignature = %s\n", draft->survey->lines,
                draft->found->symbol, draft->signature);
    if (is_sincos(draft->function))
        text_printf(text, "output    = %d\n", output + 1);
    free(reference);
}

/* Call spec_clear whatever the outcome. */
static bool load(Spec *spec, const Draft *draft) {
    Text text = {0};
    write_text(&text, draft, 0);
    char *path = path_join(draft->survey->folder, "draft.approx");
    const bool is_good = spec_from_text(spec, path, text_string(&text), &(Error){0});
    free(path);
    text_clear(&text);
    return is_good;
}

static bool is_plausible(const Draft *draft) {
    Spec spec;
    const bool is = load(&spec, draft) && resembles_reference(&spec);
    spec_clear(&spec);
    return is;
}

static void find_angle(Draft *draft) {
    static const char *const angles[] = {"pi*x", "2*pi*x", "pi*x/2", "x"};
    for (size_t i = 0; i < COUNT_OF(angles); i++) {
        draft->angle = angles[i];
        if (is_plausible(draft))
            return;
    }
    draft->guess = "the unit of its angle could not be found";
}

/* NULL for an integer whose scale is not known. */
static const char *type_of_element(Element element, const char *named, const char *prototype) {
    NumberType type;
    if (named != NULL && type_named(named, &type) && element_holds(element, &type))
        return named;
    if (strstr(prototype, "fix16_t") != NULL)
        return "q16.16";
    const bool is_told = !element_is_integer(element) || element.size == 2 ||
                         strstr(prototype, "q7_t") != NULL || strstr(prototype, "q31_t") != NULL;
    return is_told && element.kind != ELEMENT_UNSIGNED ? likeliest_type(element) : NULL;
}

/* The result is the returned value or else an output, and the input the first parameter that is no
 * count and no output, or else the result. */
static const char *take_prototype(Draft *draft, const Reading *reading) {
    const char *text = draft->found->prototype;
    const Prototype prototype = read_prototype(text);
    if (prototype.unsupported != NULL)
        return "a type that is not supported, such as long double";
    const Part *parts[2] = {NULL, NULL};
    for (const Part *part = prototype.parts + earlier(prototype.count, MAX_PARTS);
         --part > prototype.parts;) {
        if (part->kind == PART_POINTER)
            parts[1] = part;
        else if (part->kind == PART_CONST_POINTER ||
                 (part->kind == PART_VALUE && !element_is_integer(part->element)))
            parts[0] = part;
    }
    if (parts[1] == NULL && prototype.parts[0].kind == PART_VALUE &&
        prototype.parts[1].kind == PART_VALUE) {
        parts[0] = &prototype.parts[1];
        parts[1] = &prototype.parts[0];
    }
    if (parts[1] == NULL)
        return NO_SIGNATURE;
    for (int i = 0; i < 2; i++)
        draft->types[i] =
            type_of_element(parts[parts[i] != NULL ? i : 1]->element, reading->type, text);
    if (draft->types[0] == NULL || draft->types[1] == NULL)
        return "integers whose scale the name does not give";
    if (is_fixed_point(draft->types[0]) && reading->type == NULL && strstr(text, "int16_t") != NULL)
        draft->guess = "its integers are taken to be q15";
    if (prototype.count == 3 && parts[0] == &prototype.parts[1] &&
        !element_is_integer(parts[0]->element) && prototype.parts[2].kind == PART_VALUE &&
        element_is_integer(prototype.parts[2].element))
        draft->y = prototype.parts[2].element;
    draft->signature = copy_string(text);
    return NULL;
}

/* Whether a name that is not bare, such as my_log, has the start of one that is surely math. */
static bool has_sibling(const Survey *survey, const Found *found, const Reading *reading) {
    for (const Found *other = survey->found->all; other < survey->found->all + survey->found->count;
         other++) {
        if (other == found || strncmp(other->name, found->name, reading->prefix_length) != 0)
            continue;
        const Reading theirs = read_name(other->name);
        if (theirs.function != NULL && theirs.prefix_length == reading->prefix_length &&
            (theirs.type != NULL || !is_everyday_word(theirs.function)))
            return reading->prefix_length > 0;
    }
    return false;
}

static const char *take_name(Draft *draft, const Reading *reading) {
    if (is_sincos(draft->function) && (!reading->is_bare && !reading->is_marked))
        return NO_SIGNATURE;
    if (ends_with(draft->found->name, "_r")) /* lgamma_r stores a sign */
        return NO_SIGNATURE;
    if (reading->is_bare && reading->type != NULL &&
        (ends_with(draft->found->name, "f32") || ends_with(draft->found->name, "f64")))
        return OTHER_FLOAT;
    const char *shape = is_sincos(draft->function) ? "sincos"
                        : reading->lanes > 1       ? "simd"
                                                   : "scalar";
    draft->signature = format_string("%s%.0d", shape, reading->lanes > 1 ? reading->lanes : 0);
    draft->types[0] = draft->types[1] = reading->type != NULL ? reading->type : "float64";
    if (reading->type != NULL || reading->is_bare)
        return NULL;
    if (is_everyday_word(draft->function) && !reading->is_marked &&
        !has_sibling(draft->survey, draft->found, reading))
        return "no sign that it is math; give its header";
    if (is_plausible(draft))
        return NULL;
    draft->types[0] = draft->types[1] = "float32";
    if (!is_plausible(draft))
        draft->guess = "as a function of one float or double, it is far from the reference";
    return NULL;
}

static const char *check(const Draft *draft) {
    Spec spec;
    const char *obstacle = !load(&spec, draft) ? NO_SIGNATURE
                           : has_registers_for(&spec.signature) || spec.texts[KEY_EMULATOR] != NULL
                               ? NULL
                               : "vectors that this processor lacks";
    spec_clear(&spec);
    return obstacle;
}

static char *file_name(const Draft *draft, int output) {
    Text name = {0};
    for (const char *next = draft->found->name; *next != '\0'; next++)
        if (isalnum((unsigned char)*next) || *next == '_')
            text_append_char(&name, *next);
        else if (name.length > 0 && !ends_with(name.data, "-"))
            text_append(&name, "-");
    if (is_sincos(draft->function))
        text_append(&name, output == 0 ? "-sin" : "-cos");
    return text_release(&name);
}

size_t propose(const Survey *survey, const Found *found, Proposal *proposals,
               const char **obstacle) {
    const char *last_colon = strrchr(found->name, ':');
    const Reading reading = read_name(last_colon != NULL ? last_colon + 1 : found->name);
    Draft draft = {survey, found, reading.function,
                   .angle = reading.angle != NULL ? reading.angle : "x"};
    *obstacle = reading.function == NULL ? reading.obstacle : found->obstacle;
    if (reading.function == NULL || *obstacle != NULL)
        return 0;
    *obstacle = (found->prototype != NULL ? take_prototype : take_name)(&draft, &reading);
    *obstacle = *obstacle != NULL ? *obstacle : check(&draft);
    const size_t count = *obstacle != NULL ? 0 : is_sincos(draft.function) ? 2 : 1;
    if (count > 0 && is_fixed_point(draft.types[0]) && reading.angle == NULL &&
        takes_angle(draft.function))
        find_angle(&draft);
    else if (count > 0 && found->prototype != NULL && reading.has_tail && found->is_defined &&
             !is_plausible(&draft))
        draft.guess = "it is far from the reference, and may only be a helper";
    for (int output = 0; output < (int)count; output++) {
        proposals[output] = (Proposal){file_name(&draft, output),
                                       reference_of(draft.function, output, draft.angle),
                                       draft.types[1],
                                       draft.guess,
                                       {0}};
        write_text(&proposals[output].text, &draft, output);
    }
    free(draft.signature);
    return count;
}

void proposal_clear(Proposal *proposal) {
    free(proposal->name);
    free(proposal->reference);
    text_clear(&proposal->text);
}
