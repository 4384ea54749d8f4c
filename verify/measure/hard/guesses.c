#include "measure/hard/guesses.h"

#include "base/util/memory.h"
#include "calculus/enclose/constant.h"

enum {
    MOST_OF_FILE = 1024,
    MOST_PAIRED = 192, /* values of each argument, of which every pair is tried */
    ROWS = 2,          /* in which a value is tried, if there are two arguments */
    WORD = sizeof(uint32_t)
};

typedef struct {
    const Plan *plan;
    Random random;
    double *values;
    size_t count;
} Constants;

static bool is_near_interval(const Plan *plan, Variable variable, double size) {
    const Span *span = &plan->spec->intervals[variable];
    const NumberType *type = plan_type(plan, variable);
    const Bounds sizes = sizes_within(
        (Bounds){greater(span->least, type->least), lesser(span->greatest, type->greatest)});
    return size >= greater(sizes.low, type->least_ulp) / 2 && size / 2 <= sizes.high;
}

static void add_value(Constants *constants, double value) {
    const Plan *plan = constants->plan;
    if (!isfinite(value) || value == 0 ||
        !(is_near_interval(plan, VARIABLE_X, fabs(value)) ||
          (plan->numerics->arity > 1 && is_near_interval(plan, VARIABLE_Y, fabs(value)))))
        return;
    constants->values = grow(constants->values, constants->count, sizeof(double));
    constants->values[constants->count++] = fabs(value);
}

/* A word may be a float or a double, and in code the high half of a double. For fixed point it may
 * be a raw integer. */
static void add_words(Constants *constants, const Text *bytes, size_t step) {
    const NumberType *type = &constants->plan->numerics->input;
    for (size_t at = 0; at + WORD <= bytes->length; at += step) {
        uint32_t word;
        double wide = 0;
        memcpy(&word, bytes->data + at, sizeof word);
        if (at + sizeof wide <= bytes->length && (step < WORD || at % sizeof wide == 0))
            memcpy(&wide, bytes->data + at, sizeof wide);
        add_value(constants, wide);
        add_value(constants, float_from_bits(word));
        if (!type_is_floating(type))
            add_value(constants, type_value(type, word));
        else if (step < WORD && type_is_float64(type))
            add_value(constants, double_from_bits((uint64_t)word << 32));
    }
}

static void add_constants_of_file(Constants *constants) {
    const Expr *expr = &constants->plan->spec->expr;
    for (NodeId id = 0; id < expr->count && constants->count < MOST_OF_FILE; id++) {
        const Node *node = &expr->nodes[id];
        for (int i = 0; i < 3 && node->has_x && node->operands[i] != NO_NODE; i++) {
            const Node *operand = &expr->nodes[node->operands[i]];
            if (!operand->has_x && operand->operation != OP_ENTRY)
                add_value(constants, constant_to_double(expr, node->operands[i], MPFR_RNDN));
        }
    }
}

/* Half of the rows are those of moderate values. */
static Ordinal draw_row(Constants *constants, Variable variable, int row) {
    enum { BINADES = 8 };
    const Stretch inputs = plan_inputs(constants->plan, variable);
    const double fraction = random_share(&constants->random);
    const Ordinal moderate =
        ordinal_near(plan_type(constants->plan, variable),
                     (1 + fraction) * power_of_two((int)random_index(&constants->random, BINADES) -
                                                   BINADES / 2));
    return row % 2 == 0 && stretch_has(inputs, moderate)
               ? moderate
               : random_ordinal(&constants->random, inputs);
}

static void add_places(Constants *constants, double size, Places *guesses) {
    const Plan *plan = constants->plan;
    const bool has_pairs = plan->numerics->arity > 1;
    for (Variable along = 0; along < plan->numerics->arity; along++) {
        for (int i = 0; i < (has_pairs ? 2 * ROWS : 2); i++) {
            const Place place =
                place_with(along, ordinal_near(plan_type(plan, along), i % 2 == 0 ? size : -size),
                           has_pairs ? draw_row(constants, other_variable(along), i / 2) : 0);
            Place all[3] = {place};
            for (size_t left = plan_has_place(plan, place) +
                               (i < 2 ? plan_places_beside(plan, place, along, 1, all + 1) : 0);
                 left-- > 0;)
                places_add(guesses, all[left]);
        }
    }
}

static void add_pairs(const Constants *constants, size_t most, Places *guesses) {
    const Plan *plan = constants->plan;
    const size_t count = 2 * constants->count;
    for (size_t i = 0; plan->numerics->arity > 1 && count <= (size_t)2 * MOST_PAIRED &&
                       i < count * count && guesses->count < most;
         i++) {
        const size_t indices[MAX_ARITY] = {i / count, i % count};
        Ordinal ordinals[MAX_ARITY];
        for (Variable variable = 0; variable < MAX_ARITY; variable++)
            ordinals[variable] =
                ordinal_near(plan_type(plan, variable), constants->values[indices[variable] / 2] *
                                                            (indices[variable] % 2 == 0 ? 1 : -1));
        if (plan_has_place(plan, (Place){ordinals[VARIABLE_X], ordinals[VARIABLE_Y]}))
            places_add(guesses, (Place){ordinals[VARIABLE_X], ordinals[VARIABLE_Y]});
    }
}

/* People write numbers with few digits, in binary or in decimal, and a table has many. */
static bool is_short(double value) {
    enum { ZERO_BITS = 40, BINADES = 64, DECIMALS = 1000000 };
    return (double_bits(value) % ((uint64_t)1 << ZERO_BITS) == 0 &&
            abs(double_exponent(value)) <= BINADES) ||
           (value < (double)DECIMALS && rint(value * (double)DECIMALS) / (double)DECIMALS == value);
}

/* Takes the constants from `first` on, the short ones before the others, and returns how many.
 * Where the room is too small, steps of a prime spread them. */
static size_t take_constants(Constants *constants, size_t first, size_t most, Places *guesses) {
    const uint64_t prime = 2147483647;
    const size_t count = constants->count - first;
    size_t taken = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < count && guesses->count < most; i++) {
            const double value = constants->values[first + i * prime % count];
            if (is_short(value) != (pass == 0))
                continue;
            add_places(constants, value, guesses);
            taken++;
        }
    }
    return taken;
}

void guess_inputs(const Plan *plan, const Candidate *candidate, size_t most, Places *guesses,
                  Insight *insight) {
    /* The instructions of a small library are tried at every byte, for the constants inside them.
     */
    enum { MOST_CODE_BYTES = 1 << 14 };
    Constants constants = {.plan = plan, .random = random_from(0)};
    Sections sections = {0};
    add_constants_of_file(&constants);
    take_constants(&constants, 0, most, guesses);
    const size_t of_file = constants.count;
    if (candidate->kind->read_sections != NULL)
        candidate->kind->read_sections(candidate, &sections);
    add_words(&constants, &sections.data, WORD);
    insight->constants = constants.count - of_file;
    insight->constants_tried = take_constants(&constants, of_file, most, guesses);
    add_pairs(&constants, most, guesses);
    const size_t of_data = constants.count;
    if (sections.code.length <= MOST_CODE_BYTES)
        add_words(&constants, &sections.code, 1);
    take_constants(&constants, of_data, most, guesses);
    sections_clear(&sections);
    free(constants.values);
}
