/* The paper's five figures, and three of ours. */
#ifndef ULPSCOPE_TOOLS_PAPER_FIGURES_H
#define ULPSCOPE_TOOLS_PAPER_FIGURES_H

#include "show/plot/plot.h"
#include "tools/paper/paper.h"

enum { CHEBYSHEV_FIGURE = 4, SPECTRA_FIGURE = 7, PAPER_FIGURES };

/* The two x1 of figure 3, which the paper does not name. */
#define LOWER_TRIAL_NODE 1.1
#define HIGHER_TRIAL_NODE 1.3

void plot_paper(Plot *figures, const Paper *paper);

#endif
