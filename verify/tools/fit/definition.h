/* A fit as the text of an approximation file. */
#ifndef ULPSCOPE_TOOLS_FIT_DEFINITION_H
#define ULPSCOPE_TOOLS_FIT_DEFINITION_H

#include "tools/fit/draft.h"

#define DENOMINATOR_NAME "q"

typedef struct {
    const char *variable;
    const char *square;
    char letter; /* of the coefficients */
} PolynomialNames;

/* Appends one side by Horner's rule, in the square if all the gaps between its powers are even.
 * Returns whether it uses the square. */
bool write_polynomial(Text *text, const Draft *draft, bool is_denominator, PolynomialNames names);

/* These return the definition, with the user's requirements. The caller frees it.
 *
 * The drafts of all pieces make a table; their problems are one array. That of one piece makes a
 * polynomial with the same results on its inputs. */
char *drafts_definition(const Draft *drafts, size_t count);
/* The formula is the value of its key, and any [let] section after that. */
char *formula_definition(const Problem *problem, const char *formula);

#endif
