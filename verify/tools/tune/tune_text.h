/* Tunes the named constants in the text of an approximation file. */
#ifndef ULPSCOPE_TOOLS_TUNE_TUNE_TEXT_H
#define ULPSCOPE_TOOLS_TUNE_TUNE_TEXT_H

#include "base/util/list.h"
#include "tools/tune/tuner.h"

typedef struct {
    const SweepOptions *options;
    Metric metric;
    Thoroughness thoroughness;
    const List *kept; /* names that stay as they are; it may be NULL */
    double good_enough;
} TuneSettings;

typedef struct {
    Tuning tuning;
    Text text;    /* the file, with the new values */
    List changed; /* names */
    List held;    /* names that are of no use to tune */
} TunedText;

/* The Spec has been read from the text, and has a formula. Call tuned_text_clear whatever the
 * outcome. */
bool tune_text(TunedText *tuned, const Spec *spec, const char *text, const TuneSettings *settings,
               Error *error);
void tuned_text_clear(TunedText *tuned);
/* Returns a value of the arithmetic as a file has it, with its decimals in a remark if it is a
 * float. */
Numeral constant_text(const NumberType *type, double value);

#endif
