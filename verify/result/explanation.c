#include "result/explanation.h"

#include <stdlib.h>

void advice_clear(Advice *advice) {
    for (size_t i = 0; i < advice->line_count; i++)
        free(advice->lines[i].value);
    free(advice->lines);
    free(advice->change);
    *advice = (Advice){0};
}

void explanation_free(Explanation *explanation) {
    if (explanation == NULL)
        return;
    for (size_t i = 0; i < explanation->count; i++)
        free(explanation->shares[i].text);
    for (size_t i = 0; i < explanation->advice_count; i++)
        advice_clear(&explanation->advice[i]);
    free(explanation->shares);
    free(explanation);
}
