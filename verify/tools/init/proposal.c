#include "tools/init/proposal.h"

#include "base/util/memory.h"
#include "definition/prototype.h"
#include "definition/type_keys.h"
#include "tools/init/attempt.h"
#include "tools/init/calls.h"

#include <ctype.h>

#define MAY_BE_HELPER "it is far from the reference, and may only be a helper"

/* Returns NULL for a trial that has given results. */
static const char *obstacle_of(Trial trial) {
    static const char *const obstacles[TRIAL_NEAR + 1] = {
        [TRIAL_REFUSED] = NO_SIGNATURE,
        [TRIAL_NO_REGISTERS] = "vectors that this processor lacks",
        [TRIAL_UNBUILT] = DOES_NOT_BUILD,
        [TRIAL_CRASHED] = "it crashed in a trial, so its signature may be another",
        [TRIAL_ILLEGAL] = "instructions that this processor lacks"};
    return obstacles[trial];
}

/* Returns the trial of the unit that it leaves. */
static Trial find_angle(Attempt *attempt) {
    static const char *const angles[] = {"pi*x", "2*pi*x", "pi*x/2", "x"};
    Trial trial = TRIAL_FAR;
    for (size_t i = 0; i < COUNT_OF(angles) && trial != TRIAL_NEAR; i++) {
        attempt->angle = angles[i];
        trial = attempt_try(attempt);
    }
    if (trial != TRIAL_NEAR)
        attempt->guess = "the unit of its angle could not be found";
    return trial;
}

static bool has_open_angle(const Attempt *attempt, const Reading *reading) {
    return is_fixed_point(attempt->types[0]) && reading->angle == NULL &&
           takes_angle(attempt->function);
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

/* An unsigned angle is a share of some whole, as in int16_t sin16(uint16_t). */
static const char *type_of_phase(Element element) {
    static const char *const types[] = {[1] = "uq0.8", [2] = "uq0.16", [4] = "uq0.32"};
    return element.kind == ELEMENT_UNSIGNED && element.size <= 4 ? types[element.size] : NULL;
}

/* The result is the returned value or else an output, and the input the first parameter that is no
 * count and no output, or else the result. */
static const char *take_prototype(Attempt *attempt, const Reading *reading,
                                  const char *plain_call) {
    const char *text = attempt->found->prototype;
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
        attempt->types[i] =
            type_of_element(parts[parts[i] != NULL ? i : 1]->element, reading->type, text);
    if (attempt->types[0] == NULL && parts[0] != NULL && takes_angle(attempt->function))
        attempt->types[0] = type_of_phase(parts[0]->element);
    if (attempt->types[0] == NULL || attempt->types[1] == NULL)
        return "integers whose scale the name does not give";
    if (is_fixed_point(attempt->types[0]) && reading->type == NULL &&
        strstr(text, "int16_t") != NULL)
        attempt->guess = "its signed integers are taken to be q15";
    if (prototype.count == 3 && parts[0] == &prototype.parts[1] &&
        !element_is_integer(parts[0]->element) && prototype.parts[2].kind == PART_VALUE &&
        element_is_integer(prototype.parts[2].element))
        attempt->y = prototype.parts[2].element;
    attempt->signature = text;
    /* No type has 64 bits of integer, so C is left to widen one of 32. */
    if (attempt->y.size > (int)sizeof(int32_t) && attempt->survey->has_header) {
        attempt->y.size = sizeof(int32_t);
        attempt->signature = "scalar";
        attempt->call = plain_call;
    }
    return NULL;
}

static const char *settle_prototype(Attempt *attempt, const Reading *reading,
                                    const char *plain_call) {
    const Found *found = attempt->found;
    const char *obstacle = take_prototype(attempt, reading, plain_call);
    obstacle = obstacle != NULL ? obstacle : obstacle_of(attempt_check(attempt));
    if (obstacle != NULL)
        return obstacle;
    const bool can_run = found->is_defined || attempt->survey->is_linked;
    if (has_open_angle(attempt, reading)) {
        const Trial trial = find_angle(attempt);
        return can_run ? obstacle_of(trial) : NULL;
    }
    if (!can_run || !(found->is_generic || reading->has_tail || attempt->survey->is_linked))
        return NULL;
    const Trial trial = attempt_try(attempt);
    attempt->guess = trial == TRIAL_FAR ? MAY_BE_HELPER : attempt->guess;
    return obstacle_of(trial);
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

/* The ways to try are pairs of a type and a signature, in turns. */
static void add_way(List *ways, const char *type, const char *signature) {
    list_add(ways, type);
    list_add(ways, signature);
}

/* Leaves the attempt with the first of the best ways. */
static Trial try_ways(Attempt *attempt, const Reading *reading, const List *ways) {
    Attempt best = *attempt;
    Trial best_trial = TRIAL_REFUSED;
    for (size_t i = 0; i < ways->count && best_trial != TRIAL_NEAR; i += 2) {
        Attempt next = *attempt;
        next.types[0] = next.types[1] = ways->items[i];
        next.signature = ways->items[i + 1];
        const Trial trial = has_open_angle(&next, reading) ? find_angle(&next) : attempt_try(&next);
        /* Any way that is wrong may crash, or return what is far. So only the first says so. */
        if (i == 0 || trial == TRIAL_NEAR) {
            best = next;
            best_trial = trial;
        }
    }
    *attempt = best;
    return best_trial;
}

static void add_array_ways(List *ways, const char *type) {
    NumberType number;
    type_named(type, &number);
    const char *element = element_name(element_for(&number));
    for (size_t i = 0; i < 2; i++) {
        list_add(ways, type);
        list_adopt(ways, format_string("void f(%s%s *, %s%s *, size_t)", i == 0 ? "const " : "",
                                       element, i == 0 ? "" : "const ", element));
    }
}

static void list_ways_by_name(List *ways, const Attempt *attempt, const Reading *reading) {
    const char *shape = is_sincos(attempt->function) ? "sincos"
                        : reading->is_scalable       ? "sve"
                        : reading->lanes > 1         ? "simd"
                                                     : "scalar";
    char *signature = format_string("%s%.0d", shape, reading->lanes > 1 ? reading->lanes : 0);
    const bool is_open = reading->type == NULL && !reading->is_bare;
    if (is_open)
        add_way(ways, "float32", signature);
    add_way(ways, reading->type != NULL ? reading->type : "float64", signature);
    free(signature);
    if (reading->is_bare || is_sincos(attempt->function))
        return;
    const char *type = reading->type != NULL ? reading->type : "float32";
    if (reading->lanes == 16)
        add_way(ways, "float16", "scalar");
    if (reading->lanes == 0 && reading->type != NULL)
        add_way(ways, type, "sve");
    if (reading->lanes == 0 && !takes_two(attempt->function))
        add_array_ways(ways, type);
}

static const char *settle_name(Attempt *attempt, const Reading *reading, List *ways) {
    const char *name = attempt->found->name;
    if ((is_sincos(attempt->function) && !reading->is_bare && !reading->is_marked) ||
        ends_with(name, "_r")) /* lgamma_r stores a sign */
        return NO_SIGNATURE;
    if (reading->is_bare && (ends_with(name, "f32") || ends_with(name, "f64")))
        return OTHER_FLOAT;
    if (reading->type == NULL && !reading->is_bare && is_everyday_word(attempt->function) &&
        !reading->is_marked && !has_sibling(attempt->survey, attempt->found, reading))
        return "nothing shows that it is a math function; give its header";
    list_ways_by_name(ways, attempt, reading);
    const Trial trial = try_ways(attempt, reading, ways);
    if (trial == TRIAL_FAR && attempt->guess == NULL)
        attempt->guess = "it is far from the reference, so its type or signature may be another";
    return obstacle_of(trial);
}

/* A header's calls have been compiled. Those into a library are told apart by their results. */
static const char *settle_call(Attempt *attempt, const Reading *reading, List *ways) {
    const Found *found = attempt->found;
    const Survey *survey = attempt->survey;
    const char *types[] = {survey_type(survey), "float64"};
    for (size_t i = 0; i < (survey->type != NULL || survey->has_header ? 1 : 2); i++) {
        List signatures = {0};
        if (found->signature != NULL)
            list_add(&signatures, found->signature);
        else
            list_signatures(&signatures, survey, attempt->call, types[i]);
        for (size_t k = 0; k < signatures.count; k++)
            add_way(ways, types[i], signatures.items[k]);
        list_clear(&signatures);
    }
    attempt->order = found->has_order ? found->orders.items[found->orders.count - 1] : NULL;
    const Trial trial = try_ways(attempt, reading, ways);
    if (trial == TRIAL_FAR && attempt->guess == NULL)
        attempt->guess = MAY_BE_HELPER;
    else if (trial == TRIAL_NEAR && found->converts && strcmp(attempt->signature, "scalar") == 0)
        attempt->guess = "the error includes that of making its class from a float";
    return obstacle_of(trial);
}

static char *file_name(const Attempt *attempt, int output) {
    Text name = {0};
    for (const char *next = attempt->found->name; *next != '\0'; next++)
        if (isalnum((unsigned char)*next) || *next == '_' || !isascii((unsigned char)*next))
            text_append_char(&name, *next);
        else if (name.length > 0 && !ends_with(name.data, "-"))
            text_append(&name, "-");
    if (is_sincos(attempt->function))
        text_append(&name, output == 0 ? "-sin" : "-cos");
    return text_release(&name);
}

static void add_orders(Proposal *proposal, Attempt attempt) {
    const List *orders = &attempt.found->orders;
    proposal->has_orders = true;
    proposal->variant_count = orders->count;
    proposal->variants = allocate(orders->count, sizeof(ProposedVariant));
    for (size_t i = 0; i < orders->count; i++) {
        attempt.order = orders->items[i];
        proposal->variants[i].name = format_string("order%s", attempt.order);
        attempt_write_callee(&proposal->variants[i].lines, &attempt);
    }
}

/* C's rint is another function in each mode. `asked` is a mode or "all". */
static void add_modes(Proposal *proposal, const char *asked) {
    static const char *const references[ROUNDING_COUNT] = {[ROUND_NEAREST] = "rint(x)",
                                                           [ROUND_ZERO] = "trunc(x)",
                                                           [ROUND_UP] = "ceil(x)",
                                                           [ROUND_DOWN] = "floor(x)"};
    proposal->variants = allocate(ROUNDING_COUNT, sizeof(ProposedVariant));
    for (Rounding mode = 0; mode < ROUNDING_COUNT; mode++) {
        if (strcmp(asked, "all") != 0 && strcmp(asked, rounding_names[mode]) != 0)
            continue;
        ProposedVariant *variant = &proposal->variants[proposal->variant_count++];
        variant->name = copy_string(rounding_names[mode]);
        text_printf(&variant->lines, "rounding  = %s\nreference = %s\n", rounding_names[mode],
                    references[mode]);
    }
}

static Proposal make_proposal(Attempt attempt, int output) {
    Proposal proposal = {file_name(&attempt, output),
                         reference_of(attempt.function, output, attempt.angle),
                         copy_string(attempt.types[1]), .guess = attempt.guess};
    attempt_write(&proposal.lines, &attempt, output);
    if (attempt.found->orders.count > 1) {
        add_orders(&proposal, attempt);
        return proposal;
    }
    attempt_write_callee(&proposal.lines, &attempt);
    if (follows_rounding_mode(attempt.function) && attempt.survey->rounding != NULL)
        add_modes(&proposal, attempt.survey->rounding);
    return proposal;
}

size_t propose(const Survey *survey, Found *found, Proposal *proposals, Error *cause) {
    const Reading reading = read_found(found);
    found->obstacle = reading.function == NULL ? reading.obstacle : found->obstacle;
    if (reading.function == NULL || found->obstacle != NULL)
        return 0;
    Attempt attempt = {survey,
                       found,
                       reading.function,
                       .angle = reading.angle != NULL ? reading.angle : "x",
                       .call = found->calls.count > 0 ? found->calls.items[0] : NULL,
                       .cause = cause};
    /* C23's pown takes a long long. Code that takes an int reads the same from one. */
    char *widened = format_string("%s(x, (long long)y)", found->symbol);
    if (takes_whole_y(attempt.function) && found->prototype == NULL) {
        attempt.y = (Element){ELEMENT_SIGNED, sizeof(int32_t)};
        if (attempt.call == NULL && reading.lanes == 0 && !reading.is_scalable)
            attempt.call = widened;
    }
    List ways = {0};
    found->obstacle = found->calls.count > 0     ? settle_call(&attempt, &reading, &ways)
                      : found->prototype != NULL ? settle_prototype(&attempt, &reading, widened)
                                                 : settle_name(&attempt, &reading, &ways);
    const size_t count = found->obstacle != NULL ? 0 : is_sincos(attempt.function) ? 2 : 1;
    for (int output = 0; output < (int)count; output++)
        proposals[output] = make_proposal(attempt, output);
    list_clear(&ways);
    free(widened);
    return count;
}

void proposal_write(Text *text, const Proposal *proposal, const char *included) {
    if (proposal->guess != NULL)
        text_printf(text, "# Check this: %s.\n", proposal->guess);
    text_printf(text, "include   = %s\n%s%s", included, text_string(&proposal->lines),
                text_string(&proposal->limits));
    for (size_t i = 0; i < proposal->variant_count; i++)
        text_printf(text, "\n[variant %s]\n%s", proposal->variants[i].name,
                    text_string(&proposal->variants[i].lines));
}

void proposal_clear(Proposal *proposal) {
    free(proposal->name);
    free(proposal->reference);
    free(proposal->type);
    text_clear(&proposal->lines);
    text_clear(&proposal->limits);
    for (size_t i = 0; i < proposal->variant_count; i++) {
        free(proposal->variants[i].name);
        text_clear(&proposal->variants[i].lines);
    }
    free(proposal->variants);
}
