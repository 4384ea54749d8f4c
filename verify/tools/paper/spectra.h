/* The spectra of the paper's polynomials, beside the best that three terms can have. They are
 * taken in float64, whose roundings show in no printed digit. */
#ifndef ULPSCOPE_TOOLS_PAPER_SPECTRA_H
#define ULPSCOPE_TOOLS_PAPER_SPECTRA_H

#include "result/result.h"
#include "tools/paper/derivation.h"

/* The quintics of the derivation come first. */
enum { BEST_SFDR = QUINTICS, PAPER_SPECTRA };

typedef struct {
    const char *name;
    Distortion distortion;
} NamedSpectrum;

bool take_paper_spectra(NamedSpectrum *spectra, const Derivation *derivation, Error *error);

#endif
