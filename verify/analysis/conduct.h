/* How compiled code was built, and how it behaved apart from its errors. Plain data. */
#ifndef ULPSCOPE_ANALYSIS_CONDUCT_H
#define ULPSCOPE_ANALYSIS_CONDUCT_H

#include "candidate/fault.h"
#include "candidate/harness/exchange.h"

typedef enum { STABLE, DEPENDS_ON_POSITION, DEPENDS_ON_HISTORY, INSTABILITY_KINDS } InstabilityKind;

typedef struct {
    InstabilityKind kind;
    Input input;
    double results[2];
    bool needs_no_other; /* recheck_input finds it too */
} Instability;

/* From the weakest sign to the strongest. */
typedef enum {
    MISTYPE_NONE,
    MISTYPE_UNCHANGED, /* the inputs come back as they went in */
    MISTYPE_DOUBLE,    /* called with doubles, it is far nearer to the reference */
    MISTYPE_KINDS
} Mistype;

extern const char *const mode_names[MODE_COUNT];

/* `Conduct conduct = {0}` is that of a formula. */
typedef struct {
    char *compiler; /* NULL unless the code was built */
    char *flags;
    char *supplier;     /* the files that the function comes from */
    uint64_t code_hash; /* see hash_code */
    unsigned modes;
    Fault fault;
    Instability instability;
    Mistype mistype;
} Conduct;

Conduct conduct_copy(const Conduct *conduct);
void conduct_clear(Conduct *conduct);

#endif
