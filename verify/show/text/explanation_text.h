/* An explanation in words. The phrases may hold users' text, and do not end with an end of a line.
 */
#ifndef ULPSCOPE_SHOW_TEXT_EXPLANATION_TEXT_H
#define ULPSCOPE_SHOW_TEXT_EXPLANATION_TEXT_H

#include "base/util/numeral.h"
#include "definition/spec.h"
#include "result/explanation.h"

/* Whole sentences on the input, the error and its main causes. */
void phrase_causes(Text *text, const Spec *spec, const Explanation *explanation);

/* A row of the table of shares. A cell that does not apply is empty. */
enum { COLUMN_STEP, COLUMN_CAUSE, COLUMN_VALUE, COLUMN_SHARE, COLUMN_PERCENT, SHARE_COLUMNS };

typedef struct {
    Numeral cells[SHARE_COLUMNS];
} ShareRow;

extern const char *const share_headings[SHARE_COLUMNS];

/* Returns the count of rows: one for each of at most `most` shares, and then those that sum them
 * up. The caller frees them. */
size_t tabulate_shares(ShareRow **rows, const Spec *spec, const Explanation *explanation,
                       size_t most);

/* Whole sentences on a change and on what it gave. */
void phrase_advice(Text *text, const Spec *spec, const Explanation *explanation,
                   const Advice *advice);

/* The new lines, as they would stand in the file. */
void phrase_changed_lines(Text *text, const Advice *advice);

/* A whole sentence on why there is no advice. */
void phrase_lack_of_advice(Text *text, const Explanation *explanation);

#endif
