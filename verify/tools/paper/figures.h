/* The paper's five figures, and two of ours. */
#ifndef ULPSCOPE_TOOLS_PAPER_FIGURES_H
#define ULPSCOPE_TOOLS_PAPER_FIGURES_H

#include "show/plot/plot.h"
#include "tools/paper/derivation.h"

enum { PAPER_FIGURES = 7 };

/* The two x1 of figure 3, which the paper does not name. */
#define LOWER_TRIAL_NODE 1.1
#define HIGHER_TRIAL_NODE 1.3

void plot_paper(Plot *figures, const Derivation *derivation);

#endif
