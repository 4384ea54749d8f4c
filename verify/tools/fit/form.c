#include "tools/fit/form.h"

#include "base/util/memory.h"
#include "base/util/numeral.h"
#include "calculus/expr/simplify.h"
#include "calculus/rewrite/fraction.h"

#include <ctype.h>

/* Reads a spec with the interval and the types of another. Errors name the flag. `let` is the value
 * of P, or NULL. */
static bool read_like(Spec *spec, const Spec *model, const char *flag, const char *reference,
                      const char *formula, const char *let, Error *error) {
    static const Key keys[] = {KEY_INTERVAL, KEY_TYPE, KEY_INPUT_TYPE, KEY_RESULT_TYPE,
                               KEY_ARITHMETIC};
    *spec = (Spec){0};
    Document document = {0};
    bool is_good = document_add_flag(&document, SECTION_TOP, flag, "reference", reference, error) &&
                   document_add_flag(&document, SECTION_TOP, flag, "formula", formula, error) &&
                   (let == NULL ||
                    document_add_flag(&document, SECTION_LET, flag, POLYNOMIAL_NAME, let, error));
    for (const Key *key = keys; key < keys + COUNT_OF(keys) && is_good; key++)
        is_good =
            model->texts[*key] == NULL || document_add(&document, spec_entry(model, *key), error);
    is_good = is_good && spec_from_document(spec, &document, "fit", NULL, error);
    document_clear(&document);
    return is_good;
}

/* By how it is written: y only in sums, in one factor of a product, in a dividend, or in the
 * branches of a condition. */
static bool is_linear_in_y(const Expr *expr, NodeId root) {
    bool *needed = expr_needed(expr, root);
    bool is_linear = true;
    for (NodeId id = 0; id <= root && is_linear; id++) {
        const Node *node = &expr->nodes[id];
        bool has_y[2] = {false, false};
        for (int i = 0; i < 2 && node->operands[i] != NO_NODE; i++)
            has_y[i] = expr->nodes[node->operands[i]].has_y;
        const Operation operation = node->operation;
        is_linear =
            !needed[id] || !node->has_y || operation == OP_Y || operation == OP_NEGATE ||
            operation == OP_ADD || operation == OP_SUBTRACT ||
            ((operation == OP_MULTIPLY || operation == OP_FMA) && !(has_y[0] && has_y[1])) ||
            ((operation == OP_DIVIDE || operation == OP_LDEXP) && !has_y[1]) ||
            (operation == OP_SELECT && !has_y[0]);
    }
    free(needed);
    return is_linear;
}

static void split(Form *form, const Spec *in_y) {
    Expr whole = {0};
    const NodeId zero = expr_integer(&whole, 0);
    const NodeId one = expr_integer(&whole, 1);
    const NodeId base = expr_substitute_y(&whole, &in_y->expr, in_y->formula, zero);
    const NodeId sum = expr_substitute_y(&whole, &in_y->expr, in_y->formula, one);
    const NodeId scale = expr_binary(&whole, OP_SUBTRACT, sum, base);
    form->base = simplify(&whole, base, ON_REALS);
    form->scale = simplify(&whole, scale, ON_REALS);
    form->text = copy_string(in_y->texts[KEY_FORMULA]);
    expr_clear(&whole);
}

/* P(x) is P. With any other bracket after it, P could be a factor or a function; only a space says
 * that it is a factor, and not even that before x^2. */
static bool drop_arguments(char *text, Error *error) {
    for (char *name = strchr(text, 'P'); name != NULL; name = strchr(name + 1, 'P')) {
        const char *next = name + 1 + (name[1] == ' ');
        if ((name > text && (isalpha((unsigned char)name[-1]) || name[-1] == '_')) ||
            *next == '\0' || strchr("([{", *next) == NULL)
            continue;
        Text inside = {0};
        for (next++; *next != '\0' && strchr(")]}", *next) == NULL; next++)
            text_append_bytes(&inside, next, *next != ' ');
        const char *argument = text_string(&inside);
        const bool is_x = strcmp(argument, "x") == 0 && *next != '\0';
        const bool is_square = strcmp(argument, "x^2") == 0 || strcmp(argument, "x*x") == 0 ||
                               strcmp(argument, "x**2") == 0 || strcmp(argument, "x\u00B2") == 0;
        text_clear(&inside);
        if (is_x)
            memmove(name + 1, next + 1, strlen(next + 1) + 1);
        else if (is_square || name[1] != ' ')
            return FAIL(
                error, "--form: P is a polynomial in x, and takes no other argument. %s",
                is_square
                    ? "For P(x^2) write P, and give even powers, as in --terms 0,2,4"
                    : "For P(x - c) write P, and give --centre c; for a product write P*(...)");
    }
    return true;
}

static bool read_linear_form(Form *form, const Spec *spec, const char *text, Error *error) {
    Spec in_y;
    bool is_good = read_like(&in_y, spec, "--form", "x + y", text, "y", error);
    if (is_good && !in_y.expr.nodes[in_y.formula].has_y)
        is_good =
            FAIL(error, "--form: it has no P, which stands for the polynomial, as in sqrt(1-x)*P");
    if (is_good && !is_linear_in_y(&in_y.expr, in_y.formula))
        is_good = FAIL(error,
                       "--form: '%s' is not linear in P. P may only be added to, multiplied by or "
                       "divided by what has no P",
                       in_y.texts[KEY_FORMULA]);
    if (is_good)
        split(form, &in_y);
    if (is_good && is_identically_zero(&form->scale))
        is_good = FAIL(error, "--form: P has no effect on '%s'", form->text);
    spec_clear(&in_y);
    return is_good;
}

bool form_read(Form *form, const Spec *spec, const char *text, Error *error) {
    *form = (Form){0};
    /* The first reading refuses a y of the user's. In the second, y stands for P. */
    Spec as_given;
    bool is_good = read_like(&as_given, spec, "--form", "x", text, "x", error);
    spec_clear(&as_given);
    char *bare = is_good ? bare_expression(text) : NULL;
    is_good = is_good && drop_arguments(bare, error) && read_linear_form(form, spec, bare, error);
    free(bare);
    return is_good;
}

void form_clear(Form *form) {
    free(form->text);
    expr_clear(&form->base);
    expr_clear(&form->scale);
}

char *reference_with_limits(const Spec *spec) {
    const Gaps gaps = find_gaps(spec, NAN);
    Text text = {0};
    for (const Gap *gap = gaps.gaps; gap < gaps.gaps + gaps.count; gap++)
        text_printf(
            &text, "x == %s ? %s : ",
            (gap->x == rint(gap->x) && fabs(gap->x) < 1e6 ? decimal_double : hex_float)(gap->x)
                .text,
            decimal_double(gap->value).text);
    text_append(&text, spec->texts[KEY_REFERENCE]);
    return text_release(&text);
}

bool weight_read(Weight *weight, const Spec *spec, const char *text, Error *error) {
    *weight = (Weight){0};
    Spec own;
    const bool is_good = read_like(&own, spec, "--weight", text, "x", NULL, error) &&
                         (own.numerics.arity == 1 ||
                          FAIL(error, "--weight: it is a function of x alone, but this has y"));
    if (is_good) {
        char *with_limits = reference_with_limits(&own);
        weight->text = bare_expression(with_limits);
        free(with_limits);
        weight->expr = expr_extract(&own.real_reference, expr_root(&own.real_reference));
        weight->gaps = find_gaps(&own, NAN);
        evaluator_init(&weight->evaluator, &weight->expr);
    }
    spec_clear(&own);
    return is_good;
}

void weight_clear(Weight *weight) {
    if (weight->text != NULL)
        evaluator_clear(&weight->evaluator);
    free(weight->text);
    expr_clear(&weight->expr);
}

double weight_at(Weight *weight, double x) {
    if (weight == NULL)
        return 1;
    for (const Gap *gap = weight->gaps.gaps; gap < weight->gaps.gaps + weight->gaps.count; gap++)
        if (gap->x == x)
            return gap->value;
    const Interval *value = evaluate_between(&weight->evaluator, x, x, FIRST_PRECISION);
    return interval_is_bounded(value) ? mpfr_get_d(value->ends[HIGH].value, MPFR_RNDN) : 0;
}
