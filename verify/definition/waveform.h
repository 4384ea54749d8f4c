/* Where the reference is a sine or a cosine of a line in x, the results are a wave. This finds
 * the stretch of inputs from which its spectrum is taken. */
#ifndef ULPSCOPE_DEFINITION_WAVEFORM_H
#define ULPSCOPE_DEFINITION_WAVEFORM_H

#include "definition/span.h"

typedef enum {
    WAVEFORM_NO_SINE,
    WAVEFORM_TOO_SHORT,
    WAVEFORM_TOO_COARSE,
    WAVEFORM_PERIOD,
    WAVEFORM_QUARTER /* The symmetries of a sine give the rest of the period. */
} WaveformKind;

typedef struct {
    WaveformKind kind;
    double period;
    Bounds window; /* the values of x that are taken */
    double zero;   /* the end of a quarter at which the sine is 0; else the start */
} Waveform;

Waveform waveform_of(const Expr *expr, NodeId reference, const NumberType *type,
                     const Span *interval);

static inline bool waveform_exists(const Waveform *waveform) {
    return waveform->kind >= WAVEFORM_PERIOD;
}

/* For one that does not exist, returns what a spectrum needs: "a reference that is ...". */
const char *waveform_need(const Waveform *waveform);

#endif
