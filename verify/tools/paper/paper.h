/* Holds what the paper prints against what we derive, and its title against a proof and a sweep. */
#ifndef ULPSCOPE_TOOLS_PAPER_PAPER_H
#define ULPSCOPE_TOOLS_PAPER_PAPER_H

#include "measure/sweep/sweep.h"
#include "tools/paper/printed.h"
#include "tools/paper/spectra.h"

typedef struct {
    char ours[48];
    int printed_digits; /* significant ones; 0 for a closed form */
    int digits;         /* that agree */
    bool is_as_recorded;
} Agreement;

/* One of the paper's polynomials, with its coefficients as printed. */
typedef struct {
    const char *name;
    Bounds exact;
    double float_error;
    uint64_t inputs;
    uint64_t inputs_above_limit;
    uint64_t results_above_one;
    double greatest_result;
    bool holds; /* the error is under 1e-4, exactly and in float32 */
} TitleTrial;

typedef struct {
    Derivation derivation;
    Agreement agreements[MOST_PRINTED];
    TitleTrial trials[PAPER_POLYNOMIALS];
    NamedSpectrum spectra[PAPER_SPECTRA];
} Paper;

/* Call paper_clear whatever the outcome. */
bool paper_check(Paper *paper, const SweepOptions *options, Error *error);
void paper_clear(Paper *paper);

Agreement compare_printed(const Printed *printed, const Derivation *derivation);

/* Appends a line for each number that no longer agrees as recorded, and for a wrong title. */
void paper_list_changes(Text *text, const Paper *paper);

#endif
