/* A draft as the text of an approximation file. */
#ifndef ULPSCOPE_TOOLS_FIT_DEFINITION_H
#define ULPSCOPE_TOOLS_FIT_DEFINITION_H

#include "tools/fit/draft.h"

#define DENOMINATOR_NAME "q"

/* The definition, with the user's requirements. The drafts of all pieces make a table; their
 * problems are one array. That of one piece makes a polynomial with the same results on its inputs.
 */
void draft_write(Text *text, const Draft *drafts, size_t count);

#endif
