#include "tools/reduce/polynomials.h"

Numeral add_vanishing(Scheme *scheme, CoreDesign design, Real slope, LeadingTerm leading) {
    const Numeral variable = design.variable;
    if (leading == LEADING_INSIDE) {
        design.form = format_string("x*P");
        return product_of(variable, add_core(scheme, design));
    }
    const double head = to_arithmetic(scheme->problem, slope.value);
    if (fabs(head) == 1 && real_is(slope, head)) {
        design.form = format_string("%g*x + x^%d*P", head, design.square != NULL ? 3 : 2);
        const Numeral power =
            product_of(variable, design.square != NULL ? named(design.square) : variable);
        return multiply_add(scheme, power, add_core(scheme, design),
                            head < 0 ? negative_of(variable) : variable);
    }
    design.form = format_string("%s*x + x*P", hex_float(head).text);
    return multiply_add(scheme, variable, add_constant(scheme, "SLOPE", head),
                        product_of(variable, add_core(scheme, design)));
}

double allowed_error(const Problem *problem, double size) {
    return problem->given_target_value * (problem->metric == METRIC_ABS ? 1
                                          : problem->metric == METRIC_REL
                                              ? size
                                              : size * epsilon_of(problem) / 2);
}

/* Far above the roundings, a free leading coefficient does better. */
LeadingTerm choose_leading_term(Scheme *scheme) {
    enum { ROUNDINGS_THAT_MATTER = 64 };
    const double rounding = scheme->largest * power_of_two(-scheme_type(scheme)->precision);
    return allowed_error(scheme->problem, scheme->largest) >
                   (double)ROUNDINGS_THAT_MATTER * rounding
               ? LEADING_INSIDE
               : (LeadingTerm)choose(scheme, LEADING_LAYOUTS);
}
