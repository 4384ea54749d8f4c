#include "tools/reduce/scheme.h"

#include "base/util/invariant.h"
#include "tools/tune/tune_text.h"

void scheme_clear(Scheme *scheme) {
    text_clear(&scheme->steps);
    text_clear(&scheme->constants);
    text_clear(&scheme->method);
    for (CoreDesign *core = scheme->cores; core < scheme->cores + scheme->core_count; core++) {
        free(core->reference);
        free(core->form);
        free(core->weight);
    }
}

int choose(Scheme *scheme, int count) {
    SchemeChoices *choices = &scheme->choices;
    INVARIANT(choices->count < MOST_SCHEME_CHOICES);
    choices->counts[choices->count] = count;
    return choices->answers[choices->count++];
}

bool next_choices(SchemeChoices *choices) {
    int last = choices->count - 1;
    for (; last >= 0 && ++choices->answers[last] == choices->counts[last]; last--)
        choices->answers[last] = 0;
    choices->count = 0;
    return last >= 0;
}

/* A name or a number, with or without a sign. */
static bool is_atom(const char *expression) {
    return strpbrk(expression, " *(/") == NULL;
}

Numeral add_step(Scheme *scheme, const char *name, Numeral expression) {
    INVARIANT(strlen(expression.text) + 1 < sizeof expression.text);
    if (is_atom(expression.text) && expression.text[0] != '-')
        return expression;
    text_printf(&scheme->steps, "%s = %s\n", name, expression.text);
    return named(name);
}

Numeral add_constant(Scheme *scheme, const char *name, double value) {
    if (!type_is_floating(scheme_type(scheme)))
        return whole_numeral(value);
    enum { PLAIN_PARTS = 16, LARGEST_PLAIN = 100000 };
    const double size = fabs(to_arithmetic(scheme->problem, value));
    const bool is_plain = size <= (double)LARGEST_PLAIN && fmod(size * (double)PLAIN_PARTS, 1) == 0;
    if (!is_plain)
        text_printf(&scheme->constants, "%s = %s\n", name,
                    constant_text(scheme_type(scheme), size).text);
    const Numeral numeral = is_plain ? format_numeral("%.10g", size) : named(name);
    return value < 0 ? negative_of(numeral) : numeral;
}

Numeral add_core(Scheme *scheme, CoreDesign design) {
    INVARIANT(scheme->core_count < MOST_CORES);
    scheme->cores[scheme->core_count++] = design;
    return named(scheme->core_count == 1 ? "P" : "Q");
}

void describe(Scheme *scheme, const char *sentence) {
    text_printf(&scheme->method, "%s\n", sentence);
}

/* Only sums and conditions have a space outside their brackets. */
static Numeral as_factor(Numeral a) {
    int depth = 0;
    for (const char *next = a.text; *next != '\0'; next++) {
        depth += (*next == '(') - (*next == ')');
        if (*next == ' ' && depth == 0)
            return format_numeral("(%s)", a.text);
    }
    return a;
}

static bool is_number(Numeral a, const char *number) {
    return strcmp(a.text, number) == 0;
}

Numeral negative_of(Numeral a) {
    a = as_factor(a);
    return is_number(a, "0")  ? a
           : a.text[0] == '-' ? named(a.text + 1)
                              : format_numeral("-%s", a.text);
}

Numeral sum_of(Numeral a, Numeral b) {
    if (is_number(a, "0") || is_number(b, "0"))
        return is_number(a, "0") ? b : a;
    a = as_factor(a);
    b = as_factor(b);
    return b.text[0] == '-'   ? format_numeral("%s - %s", a.text, b.text + 1)
           : a.text[0] == '-' ? format_numeral("%s - %s", b.text, a.text + 1)
                              : format_numeral("%s + %s", a.text, b.text);
}

static bool is_unit(Numeral a) {
    return is_number(a, "1") || is_number(a, "-1");
}

Numeral product_of(Numeral a, Numeral b) {
    const bool is_negative = as_factor(b).text[0] == '-';
    const Numeral product =
        is_number(b, "0") ? b
        : is_unit(b)      ? a
                     : format_numeral("%s*%s", as_factor(a).text, as_factor(b).text + is_negative);
    return is_negative ? negative_of(product) : product;
}

Numeral multiply_add(const Scheme *scheme, Numeral a, Numeral b, Numeral c) {
    return scheme->uses_fma && !is_unit(b) && !is_number(b, "0") && !is_number(c, "0")
               ? format_numeral("fma(%s, %s, %s)", a.text, b.text, c.text)
               : sum_of(c, product_of(a, b));
}
